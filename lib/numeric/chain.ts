/** Finite Markov chains, as square matrices of transition chances. Zeros are skipped, so a banded chain is quick. */

/** The long-run share of each state, by the elimination of Grassmann, Taksar and Heyman, which subtracts nothing. */
export function stationary(transitions: Float64Array[]): Float64Array {
  const P = transitions.map((row) => row.slice());
  const size = P.length;
  const upward = new Float64Array(size);
  for (let i = 0; i < size - 1; i++) {
    const row = P[i]!;
    const end = row.findLastIndex(Boolean) + 1;
    for (let k = i + 1; k < end; k++) upward[i]! += row[k]!;
    // A state from which no higher one is reached then takes nearly all of the share that comes down to it.
    upward[i] = Math.max(upward[i]!, 1e-150);
    for (let j = i + 1; j < size; j++) {
      const [other, factor] = [P[j]!, P[j]![i]! / upward[i]!];
      if (factor > 0) for (let k = i + 1; k < end; k++) other[k]! += factor * row[k]!;
    }
  }
  const shares = new Float64Array(size);
  shares[size - 1] = 1;
  for (let i = size - 2; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) shares[i]! += (shares[j]! * P[j]![i]!) / upward[i]!;
    if (shares[i]! > 1) for (let j = size - 1; j >= i; j--) shares[j]! /= shares[i]!;
  }
  const sum = shares.reduce((a, b) => a + b);
  return shares.map((share) => share / sum);
}

/** Each state's expected rewards until the chain reaches `home`, which must be a state that it keeps coming back to. */
export function rewardsUntil(transitions: Float64Array[], rewards: Float64Array, home: number): Float64Array {
  const [P, values] = [transitions.map((row) => row.slice()), rewards.slice()];
  const states = [...P.keys()];
  const order = [...states.slice(0, home), ...states.slice(home + 1).reverse()];
  const left = new Set(order);
  for (const i of order) {
    const row = P[i]!;
    left.delete(i);
    row[i] = 0;
    const [first, end, leaving] = [
      row.findIndex(Boolean),
      row.findLastIndex(Boolean) + 1,
      Math.max(
        1e-100,
        row.reduce((a, b) => a + b),
      ),
    ];
    for (let k = Math.max(0, first); k < end; k++) row[k]! /= leaving;
    values[i]! /= leaving;
    for (const j of left) {
      const [other, factor] = [P[j]!, P[j]![i]!];
      if (factor === 0) continue;
      other[i] = 0;
      for (let k = Math.max(0, first); k < end; k++) other[k]! += factor * row[k]!;
      values[j]! += factor * values[i]!;
    }
  }
  values[home] = 0;
  for (const i of order.toReversed())
    values[i]! += P[i]!.reduce((sum, chance, k) => (chance > 0 ? sum + chance * values[k]! : sum), 0);
  return values;
}
