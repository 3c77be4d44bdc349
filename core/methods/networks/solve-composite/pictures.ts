import { range } from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, brief, choice } from '../../declaration/index.ts';
import { sampleAt } from '../../optimisation/index.ts';
import {
  type PathEntry,
  chosenIndex,
  convergencePicture,
  halved,
  pathOptions,
  tradeoffPicture,
} from '../path/index.ts';
import { readCost } from './cost.ts';
import type { Input } from './fields.ts';
import type { Trajectory } from './flow.ts';
import { placementPicture, readPlacement } from './placement.ts';
import type { Entry, Result } from './solve.ts';

export const plotOptions = {
  ...pathOptions,
  show: choice(
    ['solution', 'coefficients', 'tradeoff', 'flow', 'convergence'],
    'What to draw. The coefficients come with the solution at the marker.',
  ).optional('the solution, with the tradeoff of a path'),
};

function solutionPicture(input: Input, { z, gamma, count }: PathEntry<Entry>): Picture {
  const caption = `At gamma = ${brief(gamma, 3)}, the count is ${count}.`;
  if (input.shape) {
    const [rows, columns] = input.shape.data;
    const marks: Mark[] = [{ kind: 'heatmap', rows, columns, values: z, label: 'z' }];
    const [x, y] = ['column', 'row'].map((label) => ({ label, whole: true }));
    return { title: 'z as a matrix', caption, x, y, marks };
  }
  const isKernel = input.modes !== undefined && !input.transform;
  const x = range(z.length).map((k) => {
    if (!isKernel) return k + 1;
    return k > z.length / 2 ? k - z.length : k;
  });
  return {
    title: isKernel ? 'The gain on each neighbour' : 'The entries of z',
    caption,
    x: { label: isKernel ? 'Distance in sites' : 'Entry', whole: true },
    y: { label: isKernel ? 'Gain' : 'z' },
    marks: [{ kind: 'stems', x, y: z, tone: 'design' }],
  };
}

function coefficientsPicture({ path, z }: Result, chosen: number): Picture {
  const x = path.map(({ gamma }) => gamma);
  const lines = z.map((_, k): Mark => {
    const y = path.map((entry) => entry.z[k]);
    return {
      kind: 'line',
      x,
      y,
      tone: k,
      tips: y.map((value) => `z(${k + 1}) = ${brief(value, 4)}`),
    };
  });
  const stops = x.map((gamma, k) => ({ at: [gamma, 0] as const, value: k + 1 }));
  const place = { field: 'point', of: 'plot' } as const;
  return {
    title: 'The entries of z along the path',
    x: { label: 'gamma', log: x.every((gamma) => gamma > 0) },
    y: { label: 'z' },
    marks: [{ kind: 'rule', axis: 'x', at: x[chosen], tone: 'faint' }, ...lines],
    handles: [{ kind: 'marker', label: 'The gamma that is shown', place, stops, chosen }],
  };
}

function costPicture(input: Input, { path }: Result, chosen: number): Picture {
  // Only the H2 cost has a best value that is known and positive, to measure a loss against.
  const { f, origin } = readCost(input);
  const best = input.modes && sampleAt(f, origin).value;
  const height = (cost: number): number => (best ? 100 * (cost / best - 1) : cost);
  const x = path.map(({ count }) => count);
  const raw = { label: 'Design', x, y: path.map(({ cost }) => height(cost)) };
  const y = path.map((entry) => height((entry.polished ?? entry).cost));
  return tradeoffPicture({
    title: 'What sparsity costs',
    x: { label: input.shape ? 'Rank' : 'Count', whole: true },
    y: { label: best ? 'Loss (%)' : 'Cost' },
    gammas: path.map(({ gamma }) => gamma),
    curve: input.polish ? { label: 'Polished', x, y } : raw,
    others: input.polish ? [{ ...raw, label: 'Before polishing' }] : [],
    chosen,
  });
}

function flowPicture(times: Float64Array, { x }: Trajectory): Picture {
  const reached = Array.from(times.subarray(0, x.rows));
  return {
    title: 'The primal-dual flow',
    x: { label: 'Time' },
    y: { label: 'x' },
    marks: range(x.columns).map((k) => ({ kind: 'line', x: reached, y: x.getColumn(k), tone: k })),
  };
}

export function pictures(
  input: Input,
  result: Result | undefined,
  { point, show }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const placement = readPlacement(input);
  if (!result) return placement ? [placementPicture(placement, input.radius)] : [];
  const chosen = chosenIndex(result, point);
  const entry = result.path[chosen];
  const { trajectory } = result;
  const solution = placement
    ? placementPicture(placement, input.radius, { x: entry.x, trajectory })
    : solutionPicture(input, entry);
  const flow = input.times && trajectory ? [flowPicture(input.times.data, trajectory)] : [];

  switch (show) {
    case 'solution':
      return [solution];
    case 'coefficients':
      return [coefficientsPicture(result, chosen), solution].map(halved);
    case 'tradeoff':
      return [costPicture(input, result, chosen)];
    case 'flow':
      return flow;
    case 'convergence':
      return [convergencePicture(entry.history)];
    case undefined: {
      const isPath = result.path.length > 1;
      const main = isPath ? [costPicture(input, result, chosen), solution].map(halved) : [solution];
      return placement ? main : [...main, ...flow];
    }
  }
}
