import { type Matrix, fromRows, pseudoInverse, range } from '../../linalg/index.ts';
import { packedIndex } from '../sparse/pattern.ts';
import type { Coefficients } from './coefficients.ts';

/** On smaller cones, full matrices cost no more than the dictionary would. */
const LEAST_SIDE = 8;
/** A matrix must match its two vectors to this share of its size: a few roundings. */
const MATCH = 1e-13;

/** F = value · (the packed unit matrix of entry (a, b)), in the coordinates of the vectors. */
export interface Term {
  a: number;
  b: number;
  value: number;
}

/** Vectors d, a row each, and the nodes whose F is a multiple of d_a d_b' + d_b d_a'. */
export interface Dictionary {
  vectors: Matrix;
  terms: Map<number, Term>;
}

/**
 * Recognises the constraints on L X L'. Each is a full matrix, but made of just two rows of L, and
 * those on the diagonal show the rows. In their coordinates, each constraint is a single entry.
 */
export function findDictionary(F: Coefficients, n: number): Dictionary | undefined {
  if (n < LEAST_SIDE) return undefined;
  const full = range(F.nodes.length).filter((j) => F.starts[j + 1] - F.starts[j] > 2 * n);
  full.sort((i, j) => F.nodes[i] - F.nodes[j]);
  const packed = new Float64Array(packedIndex(n, 0));
  const vectors: number[][] = [];
  const terms = new Map<number, Term>();
  const others: number[] = [];
  for (const j of full) {
    const vector = vectors.length < 2 * n ? leadingColumn(spread(F, j, packed), n) : undefined;
    const value = vector && multipleOf(packed, vector, vector);
    if (value) terms.set(F.nodes[j], { a: vectors.length, b: vectors.push(vector) - 1, value });
    else others.push(j);
  }
  if (vectors.length === 0) return undefined;

  // F z = d_a (d_b'z) + d_b (d_a'z), so its two coordinates name the vectors.
  const coordinatesOf = pseudoInverse(fromRows(vectors.slice(0, n)).T);
  const z = range(n).map((i) => Math.sin(1 + 7 * i));
  for (const j of vectors.length > 1 ? others : []) {
    const [a, b] = twoLargest(coordinatesOf, timesVector(spread(F, j, packed), z));
    const value = multipleOf(packed, vectors[a], vectors[b]);
    if (value) terms.set(F.nodes[j], { a, b, value: Math.SQRT2 * value });
  }
  return 2 * terms.size > full.length ? { vectors: fromRows(vectors), terms } : undefined;
}

function spread(
  { starts, places, values }: Coefficients,
  j: number,
  packed: Float64Array,
): Float64Array {
  packed.fill(0);
  for (let at = starts[j]; at < starts[j + 1]; at++) packed[places[at]] = values[at];
  return packed;
}

/** The column with the largest diagonal entry, divided by that entry. */
function leadingColumn(packed: Float64Array, n: number): number[] | undefined {
  const size = (i: number): number => Math.abs(packed[packedIndex(i, i)]);
  const k = range(n).reduce((best, i) => (size(i) > size(best) ? i : best));
  if (size(k) === 0) return undefined;
  const pivot = Math.SQRT2 * packed[packedIndex(k, k)];
  return range(n).map((i) =>
    i === k ? 1 : packed[packedIndex(Math.max(i, k), Math.min(i, k))] / pivot,
  );
}

function timesVector(packed: Float64Array, z: readonly number[]): number[] {
  const product = z.map(() => 0);
  for (let i = 0, at = 0; i < z.length; i++, at++) {
    for (let j = 0; j < i; j++, at++) {
      product[i] += Math.SQRT1_2 * packed[at] * z[j];
      product[j] += Math.SQRT1_2 * packed[at] * z[i];
    }
    product[i] += packed[at] * z[i];
  }
  return product;
}

/** The places of the two largest entries of M x, the later one first. */
function twoLargest(M: Matrix, x: readonly number[]): [number, number] {
  const sizes = range(M.rows).map((i) =>
    Math.abs(x.reduce((sum, value, j) => sum + M.get(i, j) * value, 0)),
  );
  const first = sizes.indexOf(Math.max(...sizes));
  sizes[first] = -1;
  const second = sizes.indexOf(Math.max(...sizes));
  return [Math.max(first, second), Math.min(first, second)];
}

/** The c with F = c (xy' + yx'), or F = c xx' if x is y; 0 if there is none. */
function multipleOf(packed: Float64Array, x: readonly number[], y: readonly number[]): number {
  const half = x === y ? 0.5 : 1;
  const entry = (i: number, j: number): number =>
    half * (x[i] * y[j] + y[i] * x[j]) * (i === j ? 1 : Math.SQRT2);
  let largest = 0;
  let multiple = 0;
  for (let i = 0, at = 0; i < x.length; i++) {
    for (let j = 0; j <= i; j++, at++) {
      if (Math.abs(packed[at]) <= largest) continue;
      largest = Math.abs(packed[at]);
      multiple = packed[at] / entry(i, j);
    }
  }
  for (let i = 0, at = 0; i < x.length; i++) {
    for (let j = 0; j <= i; j++, at++) {
      if (!(Math.abs(packed[at] - multiple * entry(i, j)) <= MATCH * largest)) return 0;
    }
  }
  return multiple;
}
