/** Chooses among shipfold's own method and the baselines, by how each has done in the shop's earlier periods. */
import { total } from "../numeric/total.ts";
import type { BacktestPeriod, Score } from "./backtest.ts";

/** A baseline takes over once it has led for so many periods, by this share of the gain and by so many standard errors. */
export const LEAD = { periods: 3, share: 0.01, errors: 1.5 };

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
