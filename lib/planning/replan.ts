/** Planning again: the settings that a plan was made with, and how a new request differs from them. */
import { flagOf } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { closuresIn, closureText } from "../orders/closures.ts";
import type { OrderFields } from "../orders/request.ts";
import { givenTo } from "../replay/plan-file.ts";
import type { RegionRule } from "../settings/rules.ts";
import { counted } from "../text/figures.ts";
import { type CurrentPlan, type CurrentRegion, currentSchema } from "./current.ts";
import { type PlanSettings, plansWholeOrders, type RecordedSettings, recorded, recordedSchema } from "./settings.ts";

const LANE_DEFAULTS = { lockerCost: 0, departureTime: "00:00", transitTime: 0 };

/** A region's settings, as a plan that does not record its request shows them. Its calendar is kept as it is. */
function ruleOf(
  { assumptions = [], lane: common }: CurrentPlan,
  { region, calendar, lane = common }: CurrentRegion,
): RegionRule {
  const { tariff, ...own } = lane ?? {};
  const usual = { ...LANE_DEFAULTS, ...Object.fromEntries(assumptions.map(({ name, value }) => [name, value])) };
  const all = { ...own, ...calendar, ...(tariff && { shipmentCost: undefined }) };
  return {
    region,
    ...Object.fromEntries(
      Object.entries(all).filter(([name, value]) => value != null && value !== usual[name as keyof typeof usual]),
    ),
  };
}

function derivedSettings(plan: CurrentPlan): object {
  const rules = plan.regions.map((region) => ruleOf(plan, region));
  const isShared = ([name, value]: [string, unknown]) =>
    name !== "region" &&
    rules.every((rule) => JSON.stringify(rule[name as keyof RegionRule]) === JSON.stringify(value));
  const own = rules
    .map((rule) => Object.entries(rule).filter((entry) => !isShared(entry)))
    .filter((entries) => entries.length > 1);
  const modes = plan.premiumModes ?? [];
  return {
    ...givenTo({ assumptions: plan.assumptions ?? [] }),
    ...Object.fromEntries(Object.entries(rules[0] ?? {}).filter(isShared)),
    regions: own.length > 0 ? own.map(Object.fromEntries) : undefined,
    tariff: plan.regions.find(({ lane }) => lane?.tariff)?.lane?.tariff,
    currency: plan.currency,
    premiumMode: modes.some((mode) => !/same.?day/i.test(mode)) ? modes : undefined,
    ignoreRegion: rules.length === 1 && rules[0]!.region === "" ? true : undefined,
  };
}

/** Every setting, rule and reading flag that the plan holds. */
export function settingsOfPlan(plan: CurrentPlan): RecordedSettings & Pick<PlanSettings, "items"> {
  const settings = recorded(validate(recordedSchema, plan.settings ?? derivedSettings(plan), "The plan's settings"));
  return { ...settings, ...(plan.items?.length && { items: plan.items }) };
}

/** Fields that say the same thing in different ways, so that any one replaces the others. */
const RIVALS = [
  ["interval", "departures", "departureDays"],
  ["area", "areas"],
  ["tariff", "shipmentCost"],
  ["marginRate", "regularMargin"],
  ["holdingRate", "holdingCost"],
];

type Overrides = Partial<PlanSettings & OrderFields>;

/**
 * The request's fields for the plan that follows `given`. A share that the plan was told becomes a first guess. Stock-outs and
 * closures from before those in `overrides` are kept, since they are facts of the history.
 */
export function replanSettings(given: unknown, overrides: Overrides = {}): Overrides {
  const current = validate(currentSchema, given, "The plan");
  const own: Overrides = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const replaced = RIVALS.filter((names) => names.some((name) => name in own)).flat();
  const kept: Overrides = Object.fromEntries(
    Object.entries(settingsOfPlan(current)).filter(([name]) => !replaced.includes(name)),
  );
  const firstOut = [current.firstDay ?? "", ...(own.stockOuts ?? []).map(({ from }) => from)].sort()[0];
  const firstClosed = closuresIn(own.closed)[0]?.first ?? Infinity;
  return {
    learnShare: own.premiumShare === undefined,
    ...kept,
    ...own,
    ...(own.stockOuts && {
      stockOuts: [...(kept.stockOuts ?? []).filter(({ until }) => until && until < firstOut!), ...own.stockOuts],
    }),
    ...(own.closed && {
      closed: [
        ...closuresIn(kept.closed)
          .filter(({ first, days }) => first + days < firstClosed)
          .map(closureText),
        ...own.closed,
      ],
    }),
    current,
  };
}

function shown(value: unknown): string {
  if (value === undefined) return "not given";
  if (!Array.isArray(value)) return typeof value === "boolean" ? (value ? "on" : "off") : String(value);
  return typeof value[0] === "object" ? counted(value.length, "row") : value.join(",");
}

/** The same for the same settings, whatever the order of their fields. */
const fingerprint = (value: unknown) =>
  JSON.stringify(value ?? false, (_, one) =>
    one?.constructor === Object ? Object.fromEntries(Object.entries(one).sort()) : one,
  );

const UNRECORDED = {
  1: "the calendar, the assumptions about same-day demand and margins, the item rules, and how the orders were read",
  2: "how its calendar was chosen (--departure-days), --move-cost, and how the orders were read (such as --from, --time-zone, --not-sale and the column flags)",
};

/** One for each setting that is not the current plan's. */
export function settingWarnings(request: PlanSettings): string[] {
  const { current, items } = request;
  if (current?.formatVersion !== 1 && current?.formatVersion !== 2) return [];
  const [then, now]: Record<string, unknown>[] = [settingsOfPlan(current), { ...recorded(request), items }].map(
    (settings) => ({ ...settings, wholeOrders: plansWholeOrders(settings) }),
  );
  // These change from month to month, so only their loss is a slip.
  const isNews = (name: string) =>
    ["moveCost", "stockOuts", "closed", "currency"].includes(name) && now![name] !== undefined;
  const isUnknown = (name: string) => !current.settings && (then![name] === undefined || name === "ignoreRegion");
  const differing = Object.keys({ ...then, ...now })
    .filter((name) => !isNews(name) && !isUnknown(name) && fingerprint(then![name]) !== fingerprint(now![name]))
    .map((name) => {
      const [before, after] = [shown(then![name]), shown(now![name])];
      return `${flagOf(name)} was ${before} in the current plan, and is now ${after}${before === after ? " that differ" : ""}.`;
    });
  const lacking = `The current plan was made by an earlier release, which did not record ${UNRECORDED[current.formatVersion]}. Give those again if you need them.`;
  if (differing.length > 0 && request.learnShare === undefined)
    differing.push(`${differing.pop()} \`shipfold replan\` keeps a plan's settings.`);
  return [...(current.settings ? [] : [lacking]), ...differing];
}
