/** The planner's part in a locker's job: it reads new exports into the history, which outlives their uploads. */
import { InputError } from "../../lib/input/errors.ts";
import { named } from "../../lib/jobs/plan.ts";
import type { History } from "../../lib/orders/history.ts";
import { historyFor } from "../../lib/orders/request.ts";
import type { Watch } from "../../lib/orders/room.ts";
import { Book } from "../../lib/running/book.ts";
import { exportedBytes, exportedFrom, historyIn, withExport } from "../../lib/running/history.ts";
import { loadJson, type ObjectRef, openObject, openUpload, putBytes, readObject, storeJson } from "../aws/objects.ts";
import { SMALL_JSON } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { clockOf } from "./state.ts";
import { freshIn, type Import, LockerStore } from "./store.ts";

/** `book` holds the locker's facts as they were at the time `at`. */
export interface LockerJob {
  name: string;
  nonce: string;
  revision: number;
  book: ObjectRef;
  at: number;
}

export async function lockerHistory(services: Services, job: LockerJob, watch: Watch): Promise<History> {
  const lockers = new LockerStore(services);
  const locker = await lockers.get(job.name);
  if (locker?.nonce !== job.nonce) throw new InputError(`Locker ${job.name} has been deleted.`);
  let exported = locker.history && exportedFrom(await readObject(services, locker.history));
  let { imported } = locker;
  const warnings: string[] = [];
  const imports = (await loadJson<Import[]>(services, locker.imports)).filter(
    ({ revision }) => revision > imported && revision <= job.revision,
  );
  for (const { revision, uploads, orders, fileNames, reading } of imports) {
    try {
      const files = orders
        ? [openObject(services, orders)]
        : await Promise.all(uploads.map((id) => openUpload(services, id)));
      const history = await historyFor(named(files, fileNames), reading, watch);
      exported = withExport(exported, history);
      warnings.push(...history.warnings);
    } catch (error) {
      if (!(error instanceof InputError) || revision === imports.at(-1)!.revision) throw error;
      warnings.push(`An earlier export could not be read, and is left out. ${error.message}`);
      continue;
    }
    const skus = [...new Set(exported.lines.map(({ sku }) => sku))];
    const changes = {
      imported: revision,
      history: await putBytes(services, freshIn(services, locker), exportedBytes(exported)),
      skus: await storeJson(services, freshIn(services, locker), skus, SMALL_JSON),
    };
    await lockers.change(locker, changes, "#imported = :before", { before: imported });
    imported = revision;
  }
  if (!exported)
    throw new InputError("The locker has no history, since its export could not be read. Send one again.", "upload");
  const clock = clockOf(await loadJson(services, locker.settings));
  return historyIn(exported, new Book(await loadJson(services, job.book)), clock, job.at, warnings);
}
