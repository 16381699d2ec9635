import { total } from "../numeric/total.ts";
import { FIRST_FILL, type Manifest, type RegionManifest } from "../planning/manifest.ts";
import { applying, brief, capitalised, counted, unitsOfItems, withCurrency } from "../text/figures.ts";
import { type Description, nameColumns, ofRegion, tableOf } from "./description.ts";

const unitsOf = (lines: { quantity: number }[]) => unitsOfItems(lines, (line) => line.quantity);

const SHORTAGES = {
  supply: "the warehouse has too few",
  "locker space": "no room in the locker",
  "truck space": "no room on the truck",
};

/** `boxes`: a column to tick, for a list that is printed. */
export function describeTruck({ on, currency }: Manifest, one: RegionManifest, boxes = false): Description {
  const { ship, load, takeBack, short, waiting, trucks } = one;
  const place = one.region ? `${one.region}: ` : "";
  const cargo = applying([
    waiting.units > 0 && `the ${counted(waiting.units, "unit")} of waiting orders`,
    load.length > 0 && `${unitsOf(load)} for the locker`,
  ]);
  const action = ship
    ? `send ${trucks === 1 ? "the truck" : `${trucks} trucks`} on ${on}. ${cargo.length > 0 ? `Load ${cargo.join(", then ")}.` : short.length > 0 ? "Nothing can be loaded." : "The locker needs nothing."}`
    : `do not send a truck on ${on}.`;
  const columns = <Row extends { sku: string; name: string; quantity: number }>(rows: Row[]) => ({
    ...nameColumns(rows),
    Units: (row: Row) => brief(row.quantity),
  });
  const box = boxes && { Done: () => "☐" };
  type Load = (typeof load)[number];
  return {
    title: `Pick list${one.region ? ` for ${one.region}` : ""}, ${on}`,
    headline: `${place ? place + action : capitalised(action)}${ship && takeBack.length > 0 ? ` Bring back ${unitsOf(takeBack)}.` : ""}`,
    lead: [one.reason, ...(one.isFirstFill ? [FIRST_FILL] : [])],
    figures: [
      [
        ship ? "Trucks" : "If it left today",
        `${counted(trucks, "truck")}, costing ${withCurrency(brief(one.cost), currency)}`,
      ],
      ["Truck space taken", counted(one.truckSpace, "unit")],
      ["Locker space after the refill", counted(one.lockerSpace, "unit")],
      ["Next truck by the calendar", one.nextDeparture],
    ],
    tables: [
      tableOf<Load>(ship ? "Load, most valuable first" : "What a truck would take today", load, {
        ...columns(load),
        ...(load.some((row) => row.packSize > 1) && {
          Packs: (row: Load) => (row.packSize > 1 ? `${brief(row.packs)} of ${brief(row.packSize)}` : ""),
        }),
        "On hand": (row) => brief(row.onHand),
        ...(load.some((row) => row.incoming > 0) && { Incoming: (row: Load) => brief(row.incoming) }),
        Target: (row) => brief(row.stockTarget),
        ...box,
      }),
      tableOf("Bring back: stock above its target", takeBack, { ...columns(takeBack), ...box }),
      tableOf("Not loaded", short, { ...columns(short), Why: (row) => SHORTAGES[row.cause] }),
    ],
    notes: [],
  };
}

export function describeManifest(manifest: Manifest): Description {
  const { regions, on, warnings } = manifest;
  const trucks = regions.map((region) => describeTruck(manifest, region));
  if (trucks.length === 1) return { ...trucks[0]!, warnings };
  const leaving = regions.filter(({ ship }) => ship);
  const sent = total(leaving, (one) => one.trucks);
  return {
    title: `Trucks on ${on}`,
    headline:
      leaving.length === 0
        ? `Send no truck on ${on}.`
        : `Send ${counted(sent, "truck")} on ${on}, to ${leaving.length} of the ${regions.length} regions.`,
    lead: trucks.map(({ headline, lead }) => `${headline} ${lead!.join(" ")}`),
    warnings,
    figures: [],
    tables: regions.flatMap(({ region, ship }, at) => (ship ? ofRegion(region, trucks[at]!.tables) : [])),
    notes: [],
  };
}
