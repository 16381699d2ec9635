/** The main view: orders and a few answers in, a decision out. */
import type { ComponentChildren } from "preact";
import type { Shop } from "../state/shop.ts";
import { FileButton } from "./drop.tsx";
import { OrdersStep } from "./orders.tsx";
import { Problems, Status } from "./parts.tsx";
import { Plan, type Shown } from "./plan.tsx";
import { ShopStep } from "./settings.tsx";

/** What is being worked on, or why there is no plan. Faults in a field that is on show are said there. */
export function Standing({ shop, hasFields }: { shop: Shop; hasFields: boolean }) {
  const { read, demand, work, planned } = shop;
  const names = Object.values(shop.groups).flatMap((fields) => fields.map(({ name }) => name));
  const isWorking = [read, demand, work].some(({ status }) => status === "running");
  return (
    <div class="standing">
      <Problems problems={shop.problems.filter(({ field }) => !hasFields || ![...names, "area"].includes(field))} />
      <Status work={read.status === "done" ? (demand.status === "done" ? work : demand) : read} />
      {planned && !work.fresh && !isWorking && <p class="status">The plan below is for earlier settings.</p>}
    </div>
  );
}

interface Props {
  shop: Shop;
  shown: Shown | undefined;
  choose(files: File[]): void;
  trySample(): void;
  /** Faults in what was chosen. */
  children: ComponentChildren;
}

export function Planner({ shop, shown, choose, trySample, children }: Props) {
  const isEmpty = shop.files.length === 0;
  return (
    <>
      {isEmpty && (
        <section class="drop" aria-label="Orders">
          <h2 class="step">
            <span>1</span> Orders
          </h2>
          <p class="decision">Would same-day delivery pay, and with which items?</p>
          <p>
            To deliver the same day you need stock near your customers: a few shelves in a shop, a depot or a courier's
            hub, refilled by truck from your warehouse. shipfold calls that a <strong>locker</strong>. It is your own
            stock, and not a parcel locker.
          </p>
          <p>
            Drop an order export here, from Shopify, Amazon, WooCommerce or any system that gives a date, an item and a
            quantity. CSV, Excel, JSON and Parquet will do. Three months or more give a tested plan.
          </p>
          <div class="buttons">
            <FileButton label="Choose order files" multiple isMain take={choose} />
            <button type="button" onClick={trySample}>
              Try the sample
            </button>
          </div>
        </section>
      )}
      {children}
      <div class="sides">
        <aside aria-label="Orders and settings">
          {!isEmpty && <OrdersStep shop={shop} choose={choose} />}
          <ShopStep shop={shop} region={shown?.region} />
        </aside>
        <section class="result" aria-label="Plan">
          <h2 class="step">
            <span>3</span> The decision
          </h2>
          <Standing shop={shop} hasFields />
          {shown && <Plan {...shown} />}
          {isEmpty && <p class="note">It appears here once there are orders, and follows your answers.</p>}
        </section>
      </div>
    </>
  );
}
