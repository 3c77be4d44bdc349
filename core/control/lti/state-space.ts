// State-space matrices and their algebra. Time plays no part here: s stands for z as well.
import {
  beside,
  blockDiagonal,
  blocks,
  identity,
  type Matrix,
  maxAbs,
  range,
  stack,
  zeros,
} from '../../linalg/index.ts';

/** C (sI − A)⁻¹ B + D + s·rates[0] + s²·rates[1] + ... */
export interface StateSpace {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  /** The gains on derivatives of the input, as in a PID controller. Absent if proper. */
  readonly rates?: readonly Matrix[];
}

/** The fraction of its terms below which a sum counts as having cancelled. */
const CANCELLED = 1e-13;

export function gain(D: Matrix): StateSpace {
  return { A: zeros(0), B: zeros(0, D.columns), C: zeros(D.rows, 0), D };
}

/** D and the rates: the polynomial part, lowest power first. */
export function directTerms({ D, rates = [] }: StateSpace): Matrix[] {
  return [D, ...rates];
}

export function withTerms(A: Matrix, B: Matrix, C: Matrix, terms: readonly Matrix[]): StateSpace {
  const rates = terms.slice(1, terms.findLastIndex((term) => maxAbs(term) !== 0) + 1);
  return rates.length > 0 ? { A, B, C, D: terms[0], rates } : { A, B, C, D: terms[0] };
}

/** Σ left · right, where an entry that cancels to rounding is exactly zero. */
export function sumOfProducts(pairs: readonly (readonly [Matrix, Matrix])[]): Matrix {
  const total = (change: (M: Matrix) => Matrix): Matrix =>
    pairs.map(([left, right]) => change(left).times(change(right))).reduce((a, b) => a.plus(b));
  const bound = total((M) => M.map(Math.abs));
  return total((M) => M).map((value, i, j) =>
    Math.abs(value) <= CANCELLED * bound.get(i, j) ? 0 : value,
  );
}

/** left · G · right, for constant matrices. */
export function wired(left: Matrix, G: StateSpace, right: Matrix): StateSpace {
  const terms = directTerms(G).map((term) => sumOfProducts([[left, term.times(right)]]));
  return withTerms(G.A, G.B.times(right), left.times(G.C), terms);
}

export function selected(
  G: StateSpace,
  outputs: readonly number[] | null,
  inputs: readonly number[] | null,
): StateSpace {
  const terms = directTerms(G).map((term) => term.select(outputs, inputs));
  return withTerms(G.A, G.B.select(null, inputs), G.C.select(outputs, null), terms);
}

export function dual(G: StateSpace): StateSpace {
  const terms = directTerms(G).map((term) => term.T);
  return withTerms(G.A.T, G.C.T, G.B.T, terms);
}

/** G(−s), for a proper G. */
export function mirrored({ A, B, C, D }: StateSpace): StateSpace {
  return { A: A.times(-1), B, C: C.times(-1), D };
}

/** The systems side by side, unconnected. */
export function appended(parts: readonly StateSpace[]): StateSpace {
  const count = Math.max(1, ...parts.map((part) => directTerms(part).length));
  const joined = (pick: (part: StateSpace) => Matrix): Matrix => blockDiagonal(parts.map(pick));
  return withTerms(
    joined(({ A }) => A),
    joined(({ B }) => B),
    joined(({ C }) => C),
    range(count).map((power) => joined((part) => directTerms(part).at(power) ?? part.D.times(0))),
  );
}

export function summed(G: StateSpace, H: StateSpace): StateSpace {
  const [left, right] = [identity(G.D.rows), identity(G.D.columns)];
  return wired(beside([left, left]), appended([G, H]), stack([right, right]));
}

/** G · H, with the states of G first. */
export function chained(G: StateSpace, H: StateSpace): StateSpace {
  const [outer, inner] = [directTerms(G), directTerms(H)];
  // s^k (sI − A)⁻¹ = Aᵏ (sI − A)⁻¹ + Σ s^j A^(k−1−j) moves each derivative through the states.
  const inputs = [G.B];
  const outputs = [H.C];
  for (let k = 1; k < inner.length; k++) inputs.push(sumOfProducts([[G.A, inputs[k - 1]]]));
  for (let k = 1; k < outer.length; k++) outputs.push(sumOfProducts([[outputs[k - 1], H.A]]));

  const products = range(outer.length + inner.length - 1).map((): [Matrix, Matrix][] => []);
  outer.forEach((term, k) => {
    inner.forEach((other, j) => products[k + j].push([term, other]));
    for (const j of range(k)) products[j].push([term, sumOfProducts([[outputs[k - 1 - j], H.B]])]);
  });
  inner.forEach((term, k) => {
    for (const j of range(k)) products[j].push([sumOfProducts([[G.C, inputs[k - 1 - j]]]), term]);
  });

  return withTerms(
    blocks([
      [G.A, G.B.times(H.C)],
      [zeros(H.A.rows, G.A.rows), H.A],
    ]),
    stack([sumOfProducts(inner.map((term, k) => [inputs[k], term])), H.B]),
    beside([G.C, sumOfProducts(outer.map((term, k) => [term, outputs[k]]))]),
    products.map(sumOfProducts),
  );
}

/** The same system in the states `left` · x, where x = `right` · (new states). */
export function projected(G: StateSpace, left: Matrix, right: Matrix): StateSpace {
  return { ...G, A: left.times(G.A).times(right), B: left.times(G.B), C: G.C.times(right) };
}
