import { type Matrix, largest, range, sum, symmetricEigenvalues } from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, brief } from '../../declaration/index.ts';
import { type Signal, signalsOf } from '../../plant/index.ts';
import { actedOn, entriesPicture } from '../barrier/index.ts';
import {
  type Edge,
  couplings,
  networkOptions,
  networkPicture,
  nodeName,
  placeNodes,
} from '../graph/index.ts';
import {
  type Curve,
  chosenIndex,
  halved,
  isCurve,
  pathOptions,
  percent,
  tradeoffPicture,
} from '../path/index.ts';
import { closedLoop } from './checks.ts';
import { type Input, type Problem, problemOf } from './fields.ts';
import type { Result } from './solve.ts';

export const plotOptions = { ...pathOptions, ...networkOptions };

function stencilPicture(x: readonly number[]): Picture {
  const offsets = range(2 * x.length - 1).map((k) => k + 1 - x.length);
  const y = offsets.map((offset) => -x[Math.abs(offset)]);
  return {
    title: 'The stencil',
    caption: `${x.filter(Boolean).length} of ${x.length} gains are in use, each on both sides.`,
    x: { label: 'Offset', whole: true },
    y: { label: 'Feedback gain, -x' },
    marks: [{ kind: 'stems', x: offsets, y, tone: 'design' }],
  };
}

/** The rate at which M makes each wave grow: for a circulant M, the real part of its eigenvalue. */
function waveRates(M: Matrix): number[] {
  const n = M.rows;
  const diagonals = range(n).map(
    (offset) => sum(range(n).map((i) => M.get(i, (i + offset) % n))) / n,
  );
  return range(Math.floor(n / 2) + 1).map((kappa) =>
    sum(diagonals.map((mean, offset) => mean * Math.cos((2 * Math.PI * kappa * offset) / n))),
  );
}

/** Rates far below the slowest are left out: in a stiff plant they would flatten the rest. */
function growthPicture(
  problem: Problem,
  x: readonly number[] | undefined,
  isWave: boolean,
): Picture {
  const ratesAt = (design: ArrayLike<number>): number[] => {
    const M = closedLoop(problem, design);
    return isWave ? waveRates(M) : [...symmetricEigenvalues(M)].reverse();
  };
  const series = [ratesAt(new Float64Array(problem.F.length)), ...(x ? [ratesAt(x)] : [])];
  const lowest = -30 * largest(series.map((rates) => Math.abs(largest(rates))));
  const shown = Math.max(3, 1 + series[0].findLastIndex((rate) => rate >= lowest));
  const marks = series.flatMap((rates, after): Mark[] => {
    const y = rates.slice(0, shown);
    const curve = { x: y.map((_, k) => (isWave ? k : k + 1)), y };
    const style = after
      ? ({ label: 'With x', tone: 'design' } as const)
      : ({ label: 'Without x', tone: 'reference' } as const);
    return [
      { kind: 'line', ...curve, ...style, dashed: !after },
      { kind: 'points', ...curve, ...style, symbol: after ? 'dot' : 'ring' },
    ];
  });
  const hidden = series[0].length - shown;
  const top = Math.max(largest(series.flat()), -lowest / 30);
  const domain = hidden > 0 && lowest < 0 ? ([lowest / 3, 1.5 * top] as const) : undefined;
  return {
    title: 'Growth rates of the symmetric part',
    caption: `All must be below zero.${hidden > 0 ? ' The rest lie far below the frame.' : ''}`,
    x: { label: isWave ? 'Wavenumber' : 'Mode', whole: true },
    y: { label: 'Growth rate', domain },
    marks: [{ kind: 'rule', axis: 'y', at: 0, tone: 'constraint' }, ...marks],
  };
}

function linksPicture(
  A: Matrix,
  signals: readonly Signal[],
  edges: readonly Edge[],
  x: readonly number[] = [],
  positions?: Matrix,
): Picture {
  const given = couplings(A);
  const withSign = (sign: number): Edge[] =>
    edges.flatMap((edge, k) =>
      Math.sign(x[k] ?? 0) === sign ? { ...edge, weight: Math.abs(x[k] ?? 0) } : [],
    );
  const style = { weighted: true, bent: true };
  return networkPicture({
    title: 'The network',
    caption: `${x.filter(Boolean).length} of ${edges.length} two-way links are in use, each as thick as its weight.`,
    places: placeNodes(A.rows, given.length > 0 ? given : edges, positions),
    signals,
    edges: [
      {
        edges: withSign(0),
        tone: 'faint',
        dashed: true,
        bent: true,
        label: 'Not used',
        field: 'edges',
      },
      { edges: given, tone: 'reference', arrows: true, label: 'Given' },
      { edges: withSign(1), tone: 'design', ...style, label: 'Added' },
      { edges: withSign(-1), tone: 'constraint', ...style, label: 'Negative' },
    ],
  });
}

function curvePicture({ path }: Result, norm: Input['norm'], chosen: number): Picture {
  const x = path.map(({ count }) => count);
  const polished = path.flatMap((entry) => entry.polished?.performance ?? []);
  const others: Curve[] = [{ label: 'Bound', x, y: path.map(({ bound }) => bound) }];
  if (polished.length > 0) others.push({ label: 'Real plant, polished', x, y: polished });
  const { gamma, bound, performance } = path[chosen];
  const gap = percent(Math.max(0, Number((bound / performance - 1).toFixed(6))));
  return tradeoffPicture({
    title: 'What sparsity costs',
    caption: `At gamma = ${brief(gamma, 3)}, the bound is ${gap} above the real plant.`,
    x: { label: 'Nonzero entries', whole: true },
    y: { label: norm === 'h2' ? 'Variance' : 'Peak gain' },
    gammas: path.map((entry) => entry.gamma),
    curve: { label: 'Real plant', x, y: path.map((entry) => entry.performance) },
    others,
    chosen,
  });
}

/** By the named states on which the entries of x act, where each has its own. */
function entryNames({ Fx, edges }: Input, states: readonly Signal[]): string[] | undefined {
  if (Fx) return actedOn(Fx, states)?.map(({ name }) => name);
  if (!states.some(({ isNamed }) => isNamed)) return undefined;
  return edges?.map(({ from, to }) => `${nodeName(states, from)}–${nodeName(states, to)}`);
}

export function pictures(
  input: Input,
  result: Result | undefined,
  { point, positions }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const problem = problemOf(input);
  const states = signalsOf('state', input);
  const chosen = result ? chosenIndex(result, point) : 0;
  const x = result?.path[chosen].x;
  const curve = result && isCurve(input, result) ? [curvePicture(result, input.norm, chosen)] : [];
  const isStencil = input.stencil !== undefined;
  const isLimited = input.budget !== undefined || input.xMax.data.some(Number.isFinite);
  const entries = entriesPicture(problem.terms, x, {
    title: 'The design',
    entry: input.edges ? 'link' : 'entry',
    names: entryNames(input, states),
  });

  const shown = [...curve];
  if (input.edges) shown.push(linksPicture(input.A, states, input.edges, x, positions));
  if (isStencil && x) shown.push(stencilPicture(x));
  if (isLimited || !(isStencil || input.edges)) shown.push(entries);
  if (shown.length % 2 === 1 || !input.edges)
    shown.push(growthPicture(problem, x, isStencil && !input.consensus));
  return shown.map((picture, k) => (k === 0 && shown.length % 2 === 1 ? picture : halved(picture)));
}
