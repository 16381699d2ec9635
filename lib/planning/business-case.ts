/** A plan as an investment: a month's money, the cash in stock, and when it pays. */
import { total } from "../numeric/total.ts";
import { DAYS_A_MONTH, rentOf } from "../settings/rules.ts";
import type { StockOption, UncalibratedPlan } from "./uncalibrated.ts";

export interface BusinessCase {
  /** Of 365 / 12 days. `net` is the first two less the others. */
  month: Record<"fees" | "newMargin" | "couriers" | "holding" | "trucks" | "rent" | "net", number>;
  /** Served from the locker, a day. */
  sameDayOrders: number;
  /** A full locker at cost, which is price less margin. Null where the orders have no prices. */
  cashInStock: number | null;
  /** The share of orders that must ask for same-day for this stock to break even. Null if no share would do. */
  breakEvenShare: number | null;
  setupCost: number;
  /** Until the net has repaid the set-up cost. Null if it never does. */
  paybackMonths: number | null;
}

/** Where sales first reach `needed`, between the points and from (0, 0). */
function shareReaching(byShare: StockOption["byShare"], needed: number): number | null {
  const at = byShare.findIndex(([, sales]) => sales >= needed);
  if (at < 0) return null;
  const [[fromShare, fromSales], [share, sales]] = [byShare[at - 1] ?? [0, 0], byShare[at]!];
  return Math.max(0, fromShare + ((share - fromShare) * (needed - fromSales)) / (sales - fromSales));
}

/** `running` is the share of the days on which trucks run. */
export function businessCaseOf(
  { site, plain }: UncalibratedPlan,
  { figures, stock, byShare }: StockOption,
  scale: number,
  running: number,
): BusinessCase {
  const monthly = (figure: number) => scale * figure * DAYS_A_MONTH;
  const [fees, couriers, sales] = [monthly(figures.fees), monthly(figures.couriers), monthly(figures.sales)];
  const [holding, rent] = [figures.holding * DAYS_A_MONTH, rentOf(site, site.lockerCapacity) * DAYS_A_MONTH];
  const trucks = running * (figures.truckCost - plain.truckCost) * DAYS_A_MONTH;
  const net = sales - holding - trucks - rent;
  const hasPrices = stock.length === 0 || stock.some(({ price }) => price !== null);
  return {
    month: { fees, newMargin: sales - fees + couriers, couriers, holding, trucks, rent, net },
    sameDayOrders: scale * figures.servedOrders,
    cashInStock: hasPrices
      ? total(stock, (row) => row.stockTarget * Math.max(0, (row.price ?? 0) - row.regularMargin))
      : null,
    breakEvenShare: sales > 0 ? shareReaching(byShare, (holding + trucks + rent) / sales) : null,
    setupCost: site.setupCost,
    paybackMonths: net > 0 ? site.setupCost / net : null,
  };
}
