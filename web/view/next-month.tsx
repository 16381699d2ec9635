/** Step 5: a saved plan and new orders in; how it did, and what to change, out. */
import type { ComponentChildren } from "preact";
import { reviewHtml } from "../../lib/report/plan-page.ts";
import { someOf } from "../../lib/text/figures.ts";
import type { Shop } from "../state/shop.ts";
import { FileButton } from "./drop.tsx";
import { Html } from "./parts.tsx";
import { partsOf, type Shown, Verdict } from "./plan.tsx";
import { Standing } from "./planner.tsx";

interface Props {
  shop: Shop;
  shown: Shown | undefined;
  /** Orders, a saved plan, or both. */
  choose(files: File[]): void;
  follow(files: File[]): void;
  children: ComponentChildren;
}

function Comparison(shown: Shown) {
  const { plan } = shown.planned;
  return (
    <div aria-busy={!shown.shop.isFinal}>
      <h3 class="title part">How the saved plan did</h3>
      {plan.regions.some(({ review }) => review) ? (
        <Html make={() => reviewHtml(plan)} of={[plan]} />
      ) : (
        <p>
          There is nothing to compare yet: that needs a plan that stocks something, and orders from after its first
          truck. These end on {plan.to}.
        </p>
      )}
      <h3 class="title part">What to change</h3>
      <Verdict {...shown} />
      <Html make={partsOf(shown).changes} of={[shown.region]} />
      <p>
        Download the plan, to use from now on. <a href="#plan">See all its items, or change a setting</a>.
      </p>
    </div>
  );
}

export function NextMonth({ shop, shown, choose, follow, children }: Props) {
  const { rules, ruleFiles, files } = shop;
  return (
    <section class="single" aria-label="Next month">
      <h2 class="step">
        <span>5</span> Next month
      </h2>
      <p>
        Drop the plan that you saved, with a new export. Every setting comes back, and you see how the plan did and what
        to change.
      </p>
      <FileButton
        label="Saved plan"
        isMain={!rules.current}
        take={follow}
        note={rules.current ? ruleFiles.current : "The plan.json that you downloaded."}
      />
      <FileButton
        label="New orders"
        multiple
        isMain={files.length === 0}
        take={choose}
        note={someOf(files.map(({ name }) => name)) || "Up to now, with the earlier months too."}
      />
      {children}
      {rules.current && <Standing shop={shop} hasFields={false} />}
      {rules.current && shown?.planned.settings.current && <Comparison {...shown} />}
    </section>
  );
}
