import "./no-eval.ts";
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { STYLE } from "../lib/report/style.ts";
import { OneItem } from "./view/one-item.tsx";
import { Planner } from "./view/planner.tsx";

function Page() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener("hashchange", () => setHash(location.hash)), []);
  const isItem = hash === "#item";
  return (
    <>
      <header>
        <h1>shipfold</h1>
        <nav aria-label="Views">
          <a href="#plan" aria-current={isItem ? undefined : "page"}>
            Plan from orders
          </a>
          <a href="#item" aria-current={isItem ? "page" : undefined}>
            One item
          </a>
        </nav>
      </header>
      <main>
        {/* The planner is only hidden, so that its orders stay read. */}
        <div hidden={isItem}>
          <Planner />
        </div>
        {isItem && <OneItem />}
      </main>
      <footer class="note">
        Your orders are read in this browser and sent nowhere. <a href="licences.txt">Licences</a>
      </footer>
    </>
  );
}

document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
render(<Page />, document.getElementById("page")!);
