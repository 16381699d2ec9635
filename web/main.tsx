import "./no-eval.ts";
import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { bestFirst } from "../lib/report/describe-plan.ts";
import { STYLE } from "../lib/report/style.ts";
import { planAmong } from "./state/saved.ts";
import { useShop } from "./state/shop.ts";
import { useAttempt, useDrop } from "./view/drop.tsx";
import { NextMonth } from "./view/next-month.tsx";
import { OneItem } from "./view/one-item.tsx";
import { Problems } from "./view/parts.tsx";
import { PickList } from "./view/pick-list.tsx";
import { Planner } from "./view/planner.tsx";

const VIEWS = { "#plan": "Plan", "#pick-list": "Pick list", "#next-month": "Next month", "#item": "One item" };

function Page() {
  const [hash, setHash] = useState(location.hash);
  // Before the first paint, so that no click on a link is missed.
  useLayoutEffect(() => addEventListener("hashchange", () => setHash(location.hash)), []);
  const view = Object.hasOwn(VIEWS, hash) ? hash : "#plan";
  const shop = useShop();
  const { problems, attempt } = useAttempt();
  const [chosen, setRegion] = useState<string>();

  /** A saved plan may come with the orders. */
  const choose = (files: File[]) =>
    attempt(async () => {
      const plan = await planAmong(files);
      const orders = files.filter((file) => file !== plan);
      if (plan) await shop.follow(plan);
      if (orders.length > 0) shop.choose(orders, plan && true);
      if (plan || view === "#item") location.hash = plan ? "next-month" : "plan";
    });
  useDrop(view !== "#pick-list" && choose);

  const { planned } = shop;
  const region = planned?.plan.regions.find((one) => one.region === chosen) ?? (planned && bestFirst(planned.plan)[0]);
  const shown = planned && region && { shop, planned, region, setRegion };
  const common = { shop, shown, choose, children: <Problems problems={problems} /> };
  return (
    <>
      <header>
        <h1>shipfold</h1>
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([href, name]) => (
            <a key={href} href={href} aria-current={href === view ? "page" : undefined}>
              {name}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {view === "#plan" && <Planner {...common} trySample={() => attempt(shop.trySample)} />}
        <PickList shop={shop} isShown={view === "#pick-list"} />
        {view === "#next-month" && <NextMonth {...common} follow={([file]) => attempt(() => shop.follow(file!))} />}
        {view === "#item" && <OneItem />}
      </main>
      <footer class="note">
        Your files are read in this browser and sent nowhere. <a href="licences.txt">Licences</a>
      </footer>
    </>
  );
}

document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
render(<Page />, document.getElementById("page")!);
