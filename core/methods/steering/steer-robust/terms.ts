// The cost and the specifications as terms on w = [x_1; ...; x_N; u_0; ...; u_{N−1}].
import {
  type Matrix,
  blockDiagonal,
  column,
  identity,
  largest,
  range,
  requireCholesky,
  rowLengths,
  semidefiniteFactor,
  solveLower,
  stack,
  sum,
  zeros,
} from '../../../linalg/index.ts';
import { brief, invalid, requireDefinite, requireSymmetric } from '../../declaration/index.ts';
import { mapSteps } from '../shared/problem.ts';
import { mapOf, refuseSteps, stepsOf } from './entries.ts';
import type { SpecEntry } from './fields.ts';

export interface Horizon {
  N: number;
  n: number;
  m: number;
}

/** map · w[entries] − target */
export interface Term {
  entries: number[];
  map: Matrix;
  target: Matrix;
}

/** One promise. A linear one keeps its term at most 0; the others are scaled to a bound of 1. */
export interface Limit extends Term {
  kind: SpecEntry['kind'];
  /** Its zero-based entry of `specs`. */
  spec: number;
  /** Absent if it spans several steps. */
  step?: number;
  /** As the user gave it; 1 for a covariance. */
  bound: number;
}

/** The term's response to [1; z; e], given that of w. */
export function responseOf({ entries, map, target }: Term, w: Matrix): Matrix {
  const X = map.times(w.select(entries, null));
  target.data.forEach((value, i) => (X.data[i * X.columns] -= value));
  return X;
}

/** For each entry of w, the largest size that its state or input takes at any step. */
export function rangesOf({ N, n, m }: Horizon, w: Matrix): number[] {
  const lengths = rowLengths(w);
  const repeated = (first: number, width: number): number[] => {
    const most = range(width).map((i) =>
      largest(range(N).map((t) => lengths[first + t * width + i])),
    );
    return range(N).flatMap(() => most);
  };
  return [...repeated(0, n), ...repeated(n * N, m)];
}

/** The size against which a linear limit is judged, since its bound may be 0. */
export function linearScale({ entries, map, bound }: Limit, ranges: readonly number[]): number {
  const reach = sum(entries.map((entry, j) => Math.abs(map.data[j]) * ranges[entry]));
  return Math.max(Math.abs(bound), reach) || 1;
}

export function costTerm(Q: readonly Matrix[], R: readonly Matrix[]): Term {
  const map = blockDiagonal(
    mapSteps([[...Q, ...R]], (weight) => semidefiniteFactor(weight, 1e-15).T),
  );
  return { entries: range(map.columns), map, target: zeros(map.rows, 1) };
}

export function limitsOf(entry: SpecEntry, spec: number, horizon: Horizon): Limit[] {
  const { kind } = entry;
  const name = `specs{${spec + 1}}`;
  const signals = signalsOf(entry, name, horizon);
  const map = mapOf(entry.map, name, signals[0].entries.length);
  const target = targetOf(entry, name, map.rows);
  const everyStep = (own: Pick<Limit, 'map' | 'target' | 'bound'>[]): Limit[] =>
    signals.flatMap((signal) => own.map((part) => ({ kind, spec, ...signal, ...part })));

  if (kind === 'linear') {
    const bounds = linearBounds(entry.bound, `${name}.bound`, map.rows);
    return everyStep(
      bounds.map((bound, i) => ({ map: map.select([i], null), target: column([bound]), bound })),
    );
  }
  if (kind === 'covariance') {
    const factor = requireCholesky(covarianceBound(entry.bound, `${name}.bound`, map.rows));
    return everyStep([{ map: solveLower(factor, map), target, bound: 1 }]);
  }
  const bound = positiveBound(entry.bound, `${name}.bound`);
  const scaled = { map: map.times(bound ** -0.5), target: target.times(bound ** -0.5), bound };
  if (!entry.sum || signals.length === 1) return everyStep([scaled]);
  return [
    {
      kind,
      spec,
      bound,
      entries: signals.flatMap(({ entries }) => entries),
      map: blockDiagonal(signals.map(() => scaled.map)),
      target: stack(signals.map(() => scaled.target)),
    },
  ];
}

function signalsOf(
  { on, steps }: SpecEntry,
  name: string,
  { N, n, m }: Horizon,
): Pick<Limit, 'entries' | 'step'>[] {
  const from = (first: number, count: number): number[] => range(count).map((i) => first + i);
  if (on === 'x') {
    return stepsOf(steps, name, 1, N).map((step) => ({ step, entries: from(n * (step - 1), n) }));
  }
  if (on === 'u') {
    return stepsOf(steps, name, 0, N - 1).map((step) => ({
      step,
      entries: from(n * N + m * step, m),
    }));
  }
  refuseSteps(steps, name, on);
  return [{ entries: range((n + m) * N) }];
}

function targetOf({ kind, target, sum: isSummed }: SpecEntry, name: string, rows: number): Matrix {
  if (target && target.size !== rows) {
    const message = `${name}.target must be a vector of ${rows}, but it has ${target.size}.`;
    throw invalid(`${name}.target`, message);
  }
  if (kind === 'meanSquare' || kind === 'mean') return target ?? zeros(rows, 1);
  const misplaced = isSummed ? 'sum' : target?.data.some(Boolean) ? 'target' : undefined;
  if (!misplaced) return zeros(rows, 1);
  const field = `${name}.${misplaced}`;
  throw invalid(field, `${field} needs kind "meanSquare" or "mean", but kind is "${kind}".`);
}

function positiveBound(bound: Matrix, name: string): number {
  if (bound.size === 1 && bound.data[0] > 0) return bound.data[0];
  const found = bound.size === 1 ? brief(bound.data[0]) : bound.shape;
  throw invalid(name, `${name} must be one positive number, but it is ${found}.`);
}

function linearBounds(bound: Matrix, name: string, rows: number): number[] {
  if (bound.size === 1) return range(rows).map(() => bound.data[0]);
  if (bound.isVector() && bound.size === rows) return [...bound.data];
  throw invalid(
    name,
    `${name} must be one number or a vector of ${rows}, but it is ${bound.shape}.`,
  );
}

function covarianceBound(bound: Matrix, name: string, rows: number): Matrix {
  if (bound.size === 1) return identity(rows).times(positiveBound(bound, name));
  if (bound.rows !== rows || bound.columns !== rows) {
    throw invalid(name, `${name} must be one number or ${rows}×${rows}, but it is ${bound.shape}.`);
  }
  const S = requireSymmetric(bound, name);
  requireDefinite(S, 'definite', name);
  return S;
}
