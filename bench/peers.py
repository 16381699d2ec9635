"""What an analyst would write in SciPy, NumPy and plain Python. Reads a task as JSON, and prints its answer and time."""

import csv
import json
import sys
import time


def cycle(items):
    import numpy as np
    from scipy.optimize import minimize

    def solve(item):
        r0, rp, k, h = (item[f] for f in ("regularMargin", "premiumMargin", "shipmentCost", "holdingCost"))
        l0, l1, lp = (item[f] for f in ("regularDemand", "regularDemandWithPremium", "premiumDemand"))
        revenue = np.array([rp * lp, rp * lp + r0 * l1, r0 * l0])
        stocked = np.array([1.0, 1.0, 0.0])
        rows = np.array([[0.0, 1.0, 1.0], [lp, lp + l1, l0]])
        limits = np.array([item["promisedTime"], item["truckCapacity"]])

        def loss(t):
            s, total = t @ stocked, max(t.sum(), 1e-9)
            rate = (revenue @ t - k - h / 2 * lp * s * s) / total
            return -rate, -(revenue - h * lp * s * stocked - rate) / total

        start = np.full(3, 0.5 * min(limits / rows.sum(axis=1)))
        constraint = {"type": "ineq", "fun": lambda t: limits - rows @ t, "jac": lambda t: -rows}
        fit = minimize(loss, start, jac=True, method="SLSQP", bounds=[(0, None)] * 3, constraints=constraint, tol=1e-9)
        return -fit.fun

    return lambda: [solve(item) for item in items]


def search(item, alpha):
    """The thesis's Algorithm 2: every regular limit, with NumPy over the premium quantities."""
    import numpy as np
    from scipy.stats import poisson

    def run():
        l1, lp, c = item["regularDemandWithPremium"], item["premiumDemand"], item["truckCapacity"]
        rp, h = item["premiumMargin"], item["holdingCost"]
        tails = poisson.sf(np.arange(c - 1), l1 * item["promisedTime"])
        intervals = (1 + np.concatenate([[0], np.cumsum(tails)])) / l1
        best = (-np.inf, 0, 0)
        for limit, interval in enumerate(intervals, 1):
            q = np.arange(int(min(rp * lp / h, alpha * lp * interval * (1 - 1e-9), c - limit)) + 1)
            profit = item["regularMargin"] * l1 + (rp * q - h * q * (q + 1) / (2 * lp) - item["shipmentCost"]) / interval
            at = profit.argmax()
            if profit[at] > best[0]:
                best = (float(profit[at]), limit, int(at))
        return best

    return run


def simulate(item, policy, premiumArrivals, replications, cycles, warmup):
    """A cycle at a time, vectorised over replications, with the same three estimates as shipfold's."""
    import numpy as np

    def run():
        rng = np.random.default_rng(1)
        l1, lp, n = item["regularDemandWithPremium"], item["premiumDemand"], replications
        left = np.zeros(n)
        for step in range(warmup + cycles):
            if step in (0, warmup):
                clock, held, sales, demanded = np.zeros((4, n))
            wait = np.minimum(item["promisedTime"], rng.standard_gamma(policy["regularLimit"] - 1, n) / l1)
            t = wait + rng.standard_exponential(n) / l1
            stock = left + policy["premiumQuantity"]
            demand = lp * t if premiumArrivals == "steady" else rng.poisson(lp * t)
            sold = np.minimum(stock, demand)
            left = stock - sold
            held += (stock + left) * (sold / (2 * lp) if premiumArrivals == "steady" else t * (sold + 1) / (2 * demand + 2))
            clock += t
            sales += sold
            demanded += demand
        earned = item["premiumMargin"] * sales - item["holdingCost"] * held - item["shipmentCost"] * cycles
        profit = item["regularMargin"] * l1 + earned / clock
        return {"mean": profit.mean(), "halfWidth": 1.96 * profit.std(ddof=1) / n**0.5}

    return run


def copy(source, target):
    """Reads a catalog, converts its numbers and writes it again. It solves and sorts nothing."""

    def run():
        with open(source, newline="") as rows, open(target, "w", newline="") as out:
            reader, writer = csv.reader(rows), csv.writer(out)
            writer.writerow(next(reader))
            writer.writerows([*row[:2], *map(float, row[2:])] for row in reader)
            return reader.line_num - 1

    return run


def scan(source):
    """One pass over an order export, which converts and keeps nothing."""

    def run():
        with open(source, newline="") as rows:
            reader = csv.reader(rows)
            for _ in reader:
                pass
            return reader.line_num - 1

    return run


if __name__ == "__main__":
    task = json.load(sys.stdin)
    work = globals()[task["name"]](**task["arguments"])
    seconds = []
    for _ in range(task["runs"]):
        start = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - start)
    json.dump({"answer": answer, "seconds": min(seconds)}, sys.stdout)
