/** Time zones: the names that exports write after a time, and the one that a shop lives in. */

import { InputError, quote } from "../input/errors.ts";
import { remembered } from "../numeric/memory.ts";

/** Hours ahead of UTC. Where an abbreviation has several meanings, this is the one that shop platforms use. */
export const ZONE_NAMES: Record<string, number> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  bst: 1,
  cet: 1,
  cest: 2,
  mez: 1,
  mesz: 2,
  met: 1,
  mest: 2,
  eet: 2,
  eest: 3,
  trt: 3,
  msk: 3,
  gst: 4,
  ist: 5.5,
  sgt: 8,
  hkt: 8,
  awst: 8,
  jst: 9,
  kst: 9,
  acst: 9.5,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
  brt: -3,
  art: -3,
  adt: -3,
  ast: -4,
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
  akdt: -8,
  akst: -9,
  hst: -10,
};

/** The zone's lead on UTC, in days, at each time in UTC. */
export function zoneLead(zone: string): (utc: number) => number {
  const [, sign, hours, minutes = "0"] = /^(?:utc|gmt)?([+-])(\d\d?):?(\d\d)?$/i.exec(zone) ?? [];
  if (sign) return () => (Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60)) / 24;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
  } catch {
    throw new InputError(
      `timeZone is ${quote(zone)}, which is not known. Write a name such as Europe/Istanbul, or an offset such as +03:00.`,
      "timeZone",
    );
  }
  // Clocks change on the quarter hour.
  const leads = new Map<number, number>();
  const leadAt = (quarter: number) =>
    zoneLead(/GMT([+-]\d\d:\d\d)/.exec(format.format(quarter * 900_000))?.[1] ?? "+0")(0);
  return (utc) => {
    const quarter = Math.floor(96 * utc + 1e-6);
    return remembered(leads, quarter, () => leadAt(quarter));
  };
}
