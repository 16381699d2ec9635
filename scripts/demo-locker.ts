/** Runs a month of the sample shop through the local stack as events, and holds its trucks and plans against `replay` and `replan`. */
import { scratchFolder } from "../cli/files.ts";
import { startStack } from "../cli/local/stack.ts";
import { readOrders, replanOrders, replayLane } from "../lib/index.ts";
import { total } from "../lib/numeric/total.ts";
import type { PlanResult } from "../lib/planning/planned.ts";
import { describeLocker } from "../lib/report/describe-locker.ts";
import { asText } from "../lib/report/description.ts";
import type { Units } from "../lib/running/book.ts";
import { counted } from "../lib/text/figures.ts";
import { exportOf, runMonth } from "./month.ts";

const unitsIn = (load: unknown) => total(load as Units[], ({ quantity }) => quantity);
const targetsOf = ({ regions }: PlanResult) =>
  regions[0]!.stock
    .map(({ sku, stockTarget }) => `${sku} ${stockTarget}`)
    .sort()
    .join();

const stack = await startStack({ port: 0, dataDir: scratchFolder() });
try {
  const { first, locker, heard, before, month } = await runMonth(stack.url, ({ "detail-type": type, detail }) => {
    const changes = detail.changes as { in: unknown[]; out: unknown[] };
    console.log(
      type === "Truck Due"
        ? `Truck Due       ${detail.on}: ${counted(unitsIn(detail.load), "unit")} (${detail.trigger})`
        : `Locker Planned  plan ${detail.planVersion} (${detail.cause}): more of ${counted(changes.in.length, "item")}, less of ${changes.out.length}`,
    );
  });
  const description = describeLocker(locker, 10);
  console.log(`\n${asText({ ...description, tables: description.tables.slice(0, 1) })}`);

  const trucks = heard.filter(({ detail }) => detail.manifest);
  const { actual } = replayLane(await readOrders([{ name: "", content: exportOf(month) }]), first);
  const next = await replanOrders(first, exportOf([...before, ...month]));
  const loads = (count: number, units: number) => `${counted(count, "truck")} with ${counted(units, "unit")}`;
  const [ours, replayed] = [
    loads(
      trucks.length,
      total(trucks, ({ detail }) => unitsIn(detail.load)),
    ),
    loads(actual.trucks, actual.refilled!),
  ];
  const isSame = targetsOf(next) === targetsOf(locker.plan!);
  console.log(`The service called ${ours}, and replay runs ${replayed}.`);
  console.log(`Its second plan has ${isSame ? "the same targets as" : "OTHER TARGETS than"} replan gives.`);
  if (ours !== replayed || !isSame) process.exitCode = 1;
} finally {
  await stack.stop();
}
