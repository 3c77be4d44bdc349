// The zeros, poles and gain of matrices with one input and one output.
import { largest, LU, range, shifted, smallest, sum } from '../../linalg/index.ts';
import { balanced, intrinsicSize } from './balancing.ts';
import { AxisResponse, type Mismatch } from './fidelity.ts';
import { interpolatedZeros } from './interpolation.ts';
import { type Factored, valueAt } from './rational.ts';
import { type Complex, distance, modulus, real, restPoint } from './roots.ts';
import { pinnedZeros, polesOf, rankedZeros } from './spectrum.ts';
import { directTerms, type StateSpace } from './state-space.ts';
import { scalarTransfer } from './transfer.ts';
import { zeroStructure } from './zeros.ts';

/** Factors stand in for matrices whose response they match to this share. */
const FAITHFUL = 1e-9;

/** Above this order, interpolation takes too many values of the response. */
const LARGEST_INTERPOLATED = 128;

/** Zeros lie among the poles if they are at most this many times as far from rest as the farthest. */
const AMONG_POLES = 1.25;

export interface CheckedFactors {
  path: Factored;
  /** Between the response of the factors and that of the matrices. */
  mismatch: Mismatch;
}

export function factoredOf(G: StateSpace, dt: number): Factored {
  const poles = polesOf(G, dt);
  const { zeros, rank } = rankedZeros(G, dt);
  return rank === 0 ? { zeros: [], poles, k: 0 } : withGain(G, dt, zeros, poles);
}

const remembered = new WeakMap<StateSpace, { dt: number; factors: CheckedFactors }>();

/** The factors that match the response of the matrices best, of those that several methods find. */
export function checkedFactors(G: StateSpace, dt: number): CheckedFactors {
  const known = remembered.get(G);
  if (known?.dt === dt) return known.factors;
  const first = factoredOf(G, dt);
  const reference = new AxisResponse(G, first.poles, dt);
  let factors = { path: first, mismatch: reference.mismatch(first) };
  const others = G.rates || isFaithful(factors) ? [] : otherZeros(G, first, dt);
  for (const zeros of others) {
    const path = reference.fitted(pinnedZeros(G, dt, zeros), first.poles);
    const trial = { path, mismatch: reference.mismatch(path) };
    if (isBetter(trial.mismatch, factors.mismatch)) factors = trial;
    if (isFaithful(factors)) break;
  }
  remembered.set(G, { dt, factors });
  return factors;
}

export function isFaithful({ mismatch }: CheckedFactors): boolean {
  return mismatch.relative <= FAITHFUL;
}

/** The response near its peak counts first, and then that far below it. */
function isBetter(trial: Mismatch, best: Mismatch): boolean {
  if (Math.max(trial.ofPeak, best.ofPeak) <= FAITHFUL) return trial.relative < best.relative / 2;
  return trial.ofPeak < best.ofPeak / 2;
}

/** The pencil finds the zeros that lie among the poles. Interpolation finds those far from them. */
function* otherZeros(G: StateSpace, first: Factored, dt: number): Generator<Complex[]> {
  const { poles } = first;
  const rest = real(restPoint(dt));
  const offsets = poles.map((pole) => distance(pole, rest)).filter(Boolean);
  const [near, far] = offsets.length > 0 ? [smallest(offsets), largest(offsets)] : [1, 1];
  const centred = zeroStructure({ ...G, A: shifted(G.A, -rest.re) }).zeros;
  const byPencil = centred.map(({ re, im }) => ({ re: re + rest.re, im }));
  yield [...first.zeros];
  yield byPencil;
  if (poles.length > LARGEST_INTERPOLATED) return;

  const sample = scalarTransfer(G);
  const response = (point: Complex): Complex => sample(point).value;
  const inner = byPencil.filter((zero) => distance(zero, rest) <= AMONG_POLES * far);
  const outward = [1, 4, 16, 2 ** 8, 2 ** 16, 2 ** 32];
  const inward = range(4).map((k) => (near / far / 2) ** (1 - k / 4));
  const aboutRest = { centre: rest.re, unit: far, radii: [...inward, ...outward] };
  const aboutOrigin = {
    centre: 0,
    unit: 1,
    radii: [...outward, ...outward.slice(1).map((r) => 1 / r)],
  };
  for (const known of inner.length > 0 ? [inner, []] : [inner]) {
    for (const circles of dt === 0 ? [aboutRest] : [aboutOrigin, aboutRest]) {
      yield [...known, ...interpolatedZeros(response, poles, known, circles)];
    }
  }
}

function withGain(G: StateSpace, dt: number, zeros: Complex[], poles: Complex[]): Factored {
  const isModest = largest(zeros.map(modulus)) < 1e3 * intrinsicSize(G.A);
  const leading = directTerms(G).at(zeros.length - poles.length);
  if (leading && zeros.length >= poles.length && isModest)
    return { zeros, poles, k: leading.get(0, 0) };
  return { zeros, poles, k: fittedGain(balanced(G), { zeros, poles, k: 1 }, restPoint(dt)) };
}

/** Matches the response at the real point where it suffers least from cancellation and near roots. */
function fittedGain(G: StateSpace, shape: Factored, rest: number): number {
  const { A, B, C } = G;
  const roots = [...shape.zeros, ...shape.poles];
  const distances = shape.poles.map((pole) => distance(pole, real(rest))).filter(Boolean);
  const [near, far] = distances.length > 0 ? [smallest(distances), largest(distances)] : [1, 1];
  const trials = range(5).flatMap((step) => {
    const offset = 0.75 * near * ((4 * far) / near) ** (step / 4);
    const point = real(rest + offset);
    const factors = new LU(shifted(A.times(-1), point.re));
    if (factors.isSingular) return [];
    const x = factors.solve(B);
    const direct = sum(directTerms(G).map((term, k) => term.get(0, 0) * point.re ** k));
    const value = C.times(x).get(0, 0) + direct;
    const terms = C.map(Math.abs).times(x.map(Math.abs)).get(0, 0) + Math.abs(direct);
    const clearance = smallest([offset, ...roots.map((root) => distance(root, point))]) / offset;
    const k = valueAt({ zeros: shape.poles, poles: shape.zeros, k: value }, point).re;
    return { k, quality: (clearance * Math.abs(value)) / terms };
  });
  const usable = trials.filter(({ quality }) => quality > 0);
  // Among good points the fastest is best, since the error of slow roots counts least there.
  const best = largest(usable.map(({ quality }) => quality));
  return usable.findLast(({ quality }) => quality >= 0.01 * best)?.k ?? 0;
}
