/** A locker's state: one object in S3, which the keeper replaces. Its older facts and its plan are objects of their own. */
import { LIMITS } from "../../lib/limits.ts";
import type { PlanResult } from "../../lib/planning/planned.ts";
import { Book, type StoredBook } from "../../lib/running/book.ts";
import { DAY, ShopClock } from "../../lib/running/clock.ts";
import type { News } from "../../lib/running/events.ts";
import type { Product } from "../../lib/running/products.ts";
import { openedAt } from "../../lib/running/standing.ts";
import { type LockerView, type Period, type PlanCause, standingOf } from "../../lib/running/view.ts";
import { toUtf8 } from "../../lib/table/bytes.ts";
import { loadJson, locate, type ObjectRef, putBytes } from "../aws/objects.ts";
import type { Services } from "../services.ts";
import { FORMAT_VERSION, type LOCKER_EVENTS_OUT } from "../topology.ts";
import { freshIn, type InboxRow, type Locker, type LockerSettings } from "./store.ts";

export interface State {
  formatVersion: number;
  book: Book;
  archive?: ObjectRef;
  archivedAt: number;
  products: Product[];
  /** Those that events' orders have had. */
  skus: string[];
  plan?: ObjectRef;
  planVersion: number;
  /** When the plan came into use, and when trucks were last looked at. */
  since: number;
  lookedAt: number;
  /** When the last plan that succeeded was started, and the share that its settings gave. */
  planned?: { at: number; premiumShare?: number | undefined };
  planning?: Planning | undefined;
  /** What the next plan is owed for, and when the catalog's changes that bear on it began and ended. */
  cause?: PlanCause | undefined;
  changes?: { first: number; last: number } | undefined;
  failure?: (NonNullable<LockerView["planError"]> & { retryAt: number }) | undefined;
  periods: Period[];
  /** Events that are owed, each with its place in their sequence. */
  outbox: { number: number; type: (typeof LOCKER_EVENTS_OUT)[number]; detail: object }[];
  tidiedAt: number;
}

export interface Planning {
  jobId: string;
  cause: PlanCause;
  at: number;
  revision: number;
  premiumShare?: number | undefined;
  request: ObjectRef;
  book: ObjectRef;
}

/** One run of the keeper, or one look at a locker. */
export interface Run {
  services: Services;
  locker: Locker;
  settings: LockerSettings;
  clock: ShopClock;
  state: State;
  plan: PlanResult | null;
  now: number;
}

export const saveJson = (services: Services, locker: Locker, value: unknown) =>
  putBytes(services, freshIn(services, locker), toUtf8(JSON.stringify(value)));

export const clockOf = ({ shopZone, timeZone }: LockerSettings) => new ShopClock(shopZone ?? timeZone);

/** Gives the inbox's changes to products, which it leaves to the caller. */
export async function openLocker(services: Services, locker: Locker, inbox: InboxRow[]) {
  const { createdAt: since } = locker;
  const start = {
    archivedAt: 0,
    products: [],
    skus: [],
    planVersion: 0,
    since,
    lookedAt: since,
    periods: [],
    outbox: [],
    tidiedAt: since,
  };
  const stored = locker.state && (await loadJson<Omit<State, "book"> & { book: StoredBook }>(services, locker.state));
  if (stored && stored.formatVersion > FORMAT_VERSION)
    throw new Error(
      `Locker ${locker.name} has format version ${stored.formatVersion}, from a later release of shipfold. Upgrade to read it.`,
    );
  const state: State = { ...start, ...stored, formatVersion: FORMAT_VERSION, book: new Book(stored?.book) };
  const news = inbox.flatMap((row): News[] => JSON.parse(row.news));
  for (const fact of news) if (fact.type !== "product") state.book.add(fact);
  const sold = news.flatMap((fact) => (fact.type === "order" ? fact.lines.map(({ sku }) => sku) : []));
  state.skus = [...new Set([...state.skus, ...sold])];
  const settings = await loadJson<LockerSettings>(services, locker.settings);
  const plan = state.plan ? await loadJson<PlanResult>(services, state.plan) : null;
  const run: Run = { services, locker, settings, clock: clockOf(settings), state, plan, now: services.now() };
  return { run, changes: news.filter((one) => one.type === "product") };
}

export function announce({ state, locker }: Run, type: State["outbox"][number]["type"], detail: object): void {
  state.outbox.push({ number: (state.outbox.at(-1)?.number ?? locker.owed) + 1, type, detail });
}

/** Every fact that the locker remembers. */
export async function wholeBook({ services, state }: Run): Promise<Book> {
  if (!state.archive) return state.book;
  const book = new Book(await loadJson<StoredBook>(services, state.archive));
  book.addAll(state.book);
  return book;
}

/** The state is read each minute, so it keeps at most so many orders that have gone, and trucks. Half stay when it is cut. */
const RECENT = { orders: 5000, trucks: 40 };
/** Late events wait for so long, where the archive is larger than this. */
const LATE = { ms: 10 * 60_000, bytes: 2 << 20 };

/** When the archive is next needed for late events. */
export const archiveDueAt = ({ book, archive, archivedAt }: State) =>
  book.isBehind ? archivedAt + (archive && locate(archive).size > LATE.bytes ? LATE.ms : 0) : Infinity;

/** Moves older facts to the archive, and takes in those that came late. */
export async function compact(run: Run): Promise<void> {
  const { services, locker, state, now } = run;
  const most = services.settings.recentOrders ?? RECENT.orders;
  const gone = state.book
    .all("order")
    .filter(({ sameDay, isSent, at }) => (sameDay || isSent) && at >= state.book.opening.at && at < now);
  const isLong = gone.length > most || state.book.all("truck").length > RECENT.trucks;
  if (archiveDueAt(state) > now && !(isLong && now >= state.archivedAt + 60_000)) return;
  const whole = await wholeBook(run);
  const [orders, trucks] = [whole.all("order"), whole.all("truck")];
  const timeOf = (facts: { at: number }[], count: number) => facts.at(-Math.ceil(count))?.at ?? 0;
  const forgotten = Math.max(now - LIMITS.lockerDays * DAY, timeOf(orders, LIMITS.lockerOrders));
  const cut = Math.max(forgotten, timeOf(orders, most / 2), timeOf(trucks, RECENT.trucks / 2));
  state.archive = await saveJson(services, locker, openedAt(whole, Math.min(now, forgotten)));
  [state.book, state.archivedAt] = [openedAt(whole, Math.min(now, cut)), now];
}

export function viewOf({ locker, settings: { current: _, ...settings }, state, plan }: Run): LockerView {
  const { planVersion, planning, failure, book, periods } = state;
  const [isNew, cause] = [locker.revision > locker.seenRevision, planVersion === 0 ? "created" : "settings"] as const;
  return {
    id: locker.name,
    planVersion,
    plan,
    planning: planning ? { jobId: planning.jobId, cause: planning.cause } : isNew ? { jobId: null, cause } : null,
    planError: failure
      ? { jobId: failure.jobId, at: failure.at, status: failure.status, detail: failure.detail }
      : null,
    settings,
    ...standingOf(book, plan, periods),
  };
}
