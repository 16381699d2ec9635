/** Keys that the names and codes of one country, or of one state, share. */
import { bareName } from "../input/suggest.ts";

const LANGUAGES = ["en", "de", "fr", "es", "pt", "it", "nl", "pl", "tr", "id", "vi", "ja", "zh"];
/** What `Intl` does not know: everyday names, and the three-letter codes of the larger markets. */
const OTHER_NAMES = `GB UK, GB Great Britain, GB Britain, US United States of America, IE Eire, IE Republic of Ireland, NL Holland,
  NL The Netherlands, TR Turkey, CZ Czech Republic, KR Korea, AE UAE, ZA RSA, AE ARE, AR ARG, AT AUT, AU AUS, BE BEL, BG BGR, BR BRA,
  CA CAN, CH CHE, CL CHL, CN CHN, CO COL, CZ CZE, DE DEU, DK DNK, EG EGY, ES ESP, FI FIN, FR FRA, GB GBR, GR GRC, HK HKG, HR HRV,
  HU HUN, ID IDN, IE IRL, IL ISR, IN IND, IT ITA, JP JPN, KR KOR, LU LUX, MX MEX, MY MYS, NG NGA, NL NLD, NO NOR, NZ NZL, PE PER,
  PH PHL, PK PAK, PL POL, PT PRT, RO ROU, RU RUS, SA SAU, SE SWE, SG SGP, SK SVK, TH THA, TR TUR, TW TWN, UA UKR, US USA, VN VNM, ZA ZAF`;

const STATES = {
  us: `AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware, DC District of Columbia,
    FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine,
    MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada,
    NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon,
    PA Pennsylvania, PR Puerto Rico, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
    VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming`,
  ca: `AB Alberta, BC British Columbia, MB Manitoba, NB New Brunswick, NL Newfoundland and Labrador, NS Nova Scotia,
    NT Northwest Territories, NU Nunavut, ON Ontario, PE Prince Edward Island, QC Quebec, SK Saskatchewan, YT Yukon`,
  au: `ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory, QLD Queensland, SA South Australia, TAS Tasmania,
    VIC Victoria, WA Western Australia`,
  gb: "ENG England, NIR Northern Ireland, SCT Scotland, WLS Wales",
};

/** "NY New York, OH Ohio" as bare codes and names. */
const entriesIn = (list: string) =>
  list
    .split(/,\s+/)
    .map((entry) => ({ code: bareName(entry.split(" ")[0]!), name: bareName(entry.replace(/^\w+/, "")) }));

const states = Object.entries(STATES).flatMap(([country, list]) =>
  entriesIn(list).map((entry) => ({ ...entry, country })),
);
const statesCoded = (code: string) => states.filter((state) => state.code === code);

let countries: Map<string, string> | undefined;

function countriesByName(): Map<string, string> {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  // A withdrawn code, such as DD, bears the name of its successor.
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => new Intl.Locale(`und-${code}`).region === code);
  const byName = new Map(entriesIn(OTHER_NAMES).map(({ code, name }) => [name, code]));
  for (const language of LANGUAGES) {
    const names = new Intl.DisplayNames(language, { type: "region", fallback: "none" });
    for (const code of codes) {
      const name = nameKey(names.of(code) ?? "");
      if (name !== "" && !byName.has(name)) byName.set(name, code.toLowerCase());
    }
  }
  return byName;
}

const PLAIN_LETTERS: Record<string, string> = { ł: "l", ø: "o", đ: "d", æ: "ae", œ: "oe" };

/** Without case, accents and spacing. "Saint" is "St", and "&" is "and". */
export function nameKey(name: string): string {
  const short = name.replace(/\bsaint\b/gi, "st").replaceAll("&", "and");
  return bareName(short).replace(/[łøđæœ]/g, (letter) => PLAIN_LETTERS[letter]!);
}

/** The two-letter ISO code in lower case, where the country is known. */
export function countryKey(text: string): string {
  const name = nameKey(text);
  if (name.length <= 2 && /^[a-z]*$/.test(name)) return name === "uk" ? "gb" : name;
  countries ??= countriesByName();
  return countries.get(name) ?? name;
}

const stateText = (text: string) => nameKey(text.replace(/^(US|CA|AU|GB)-(?=[A-Z]{2,3}$)/i, ""));

/** The bare name of an address's state. A code stays as it is unless it has one meaning in that country, which may be empty. */
export function stateKey(text: string, country: string): string {
  const key = stateText(text);
  const meant = statesCoded(key).filter((state) => country === "" || state.country === country);
  return meant.length === 1 ? meant[0]!.name : key;
}

/** Every `stateKey` that a text may mean: WA is Washington or Western Australia. */
export function stateKeys(text: string): string[] {
  const key = stateText(text);
  const shared = states.filter(({ name, code }) => name === key && statesCoded(code).length > 1);
  return [key, ...statesCoded(key).map(({ name }) => name), ...shared.map(({ code }) => code)];
}

/** Counties and districts are written too freely to show that two places are far apart. */
export const isKnownState = (key: string) => states.some(({ name }) => name === key);
