/** Postcodes in one spelling, and what it means for one to start with another. */
import { plainName } from "../input/suggest.ts";

/** British and Canadian codes have an outward and an inward part. Where only some of the inward is given, its start must be plain. */
const TWO_PARTS = [
  /^([a-z]{1,2}\d[a-z\d]?) ?(\d[a-z]{2})$/,
  /^([a-z]{1,2}\d[a-z]) ?(\d[a-z]?\d?)$/,
  /^([a-z]{1,2}\d\d?) (\d[a-z]?)$/,
];

/** Most codes need no mending, and an export may hold a million. */
const WELL_WRITTEN = /^(\d+|[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2})$/;

/** Lower case, with no space but the one between an outward and an inward part. */
export function postcodeKey(text: string): string {
  if (WELL_WRITTEN.test(text)) return text.toLowerCase();
  const spaced = text
    .replace(/\.0$/, "")
    .trim()
    .split(/[\s-]+/)
    .map(plainName)
    .join(" ");
  const compact = spaced.replaceAll(" ", "");
  if (!/^[a-z]/.test(compact)) return compact;
  for (const pattern of TWO_PARTS) {
    const parts = pattern.exec(spaced) ?? pattern.exec(compact);
    if (parts) return `${parts[1]} ${parts[2]}`;
  }
  return compact;
}

/** Countries whose codes have five digits and may start with 0, and the states whose ZIP codes do. */
const FIVE_DIGITS = new Set("us pr de fr it es fi mx tr my kr ee lt ua".split(" "));
const ZERO_STATES = new Set(
  "connecticut maine massachusetts newhampshire newjersey puertorico rhodeisland vermont".split(" "),
);

export const hasFiveDigits = (country: string, state: string) =>
  country === "" ? ZERO_STATES.has(state) : FIVE_DIGITS.has(country);

/** A five-digit code, or a ZIP+4, with the zeros that a spreadsheet dropped. Only Puerto Rico's and its neighbours' start with two. */
export function withLeadingZeros(key: string, country: string): string {
  if (!/^[1-9]\d*$/.test(key)) return key;
  if (key.length === 4 || key.length === 8) return `0${key}`;
  const isAmerican = country === "us" || country === "pr";
  return isAmerican && (key.length === 3 || key.length === 7) ? `00${key}` : key;
}

/** Letters and British districts count only whole: LS1 is no start of LS10, nor L of LS1. SW1 is one of SW1A. */
export function startsPostcode(start: string, key: string): boolean {
  if (!key.startsWith(start)) return false;
  if (/^[a-z]+$/.test(start)) return !/[a-z]/.test(key.charAt(start.length));
  return !(/^[a-z]{1,2}\d$/.test(start) && /^[a-z]{1,2}\d\d( |$)/.test(key));
}

/** The start that a town's codes share, roughly: the letters, or else the first three digits of five or more, or two of fewer. */
export const postcodeArea = (key: string) => /^[a-z]+/.exec(key)?.[0] ?? key.slice(0, /^\d{5}/.test(key) ? 3 : 2);
