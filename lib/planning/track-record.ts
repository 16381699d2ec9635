/** Chooses among shipfold's own method and the baselines, by how each has done in the shop's earlier periods. */
import { bestBy } from "../numeric/compare.ts";
import { total } from "../numeric/total.ts";
import type { BacktestPeriod, Score } from "./backtest.ts";
import type { Figures } from "./stock-model.ts";

/** A baseline takes over once it has led for so many periods, by this share of the gain and by so many standard errors. */
export const LEAD = { periods: 3, share: 0.01, errors: 1.5 };

/** The search for whole orders can stop short. Stock that its own model values this much higher is then its own. */
const BETTER_FOUND = 0.03;

/** Of shipfold's stock, which comes first, and the baselines'. A lead in the backtest is then one of forecasts, and not of searches. */
export function bestFound<One extends { figures: Figures }>(all: One[]): One {
  const netOf = ({ figures }: One) => gainOf(figures) - figures.truckCost;
  const best = bestBy(all, netOf);
  return netOf(best) - netOf(all[0]!) > BETTER_FOUND * Math.abs(gainOf(all[0]!.figures)) ? best : all[0]!;
}

export const gainOf = ({ sales, holding }: Pick<Score, "sales" | "holding">) => sales - holding;

/** Its place in each period's scores. The first is shipfold's own, and the last is hindsight. */
export function leadingMethod(folds: BacktestPeriod[]): number {
  const count = folds.length;
  if (count < LEAD.periods) return 0;
  const own = Math.abs(total(folds, ({ scores }) => gainOf(scores[0]!))) / count;
  const leads = folds[0]!.scores.slice(0, -1).map((_, method) => {
    const ahead = folds.map(({ scores }) => gainOf(scores[method]!) - gainOf(scores[0]!));
    const mean = total(ahead, Number) / count;
    const error = Math.sqrt(total(ahead, (one) => (one - mean) ** 2) / (count - 1) / count);
    return mean > LEAD.share * own && mean > LEAD.errors * error ? mean : 0;
  });
  return leads.indexOf(Math.max(...leads));
}

/** The periods as shipfold would have run them: its own row is that of the method which led until then. */
export const asChosen = (folds: BacktestPeriod[]): BacktestPeriod[] =>
  folds.map((fold, at) => {
    const [own, ...others] = fold.scores;
    return { ...fold, scores: [{ ...fold.scores[leadingMethod(folds.slice(0, at))]!, name: own!.name }, ...others] };
  });
