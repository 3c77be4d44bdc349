import { largest, range, smallest, sum } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  type Value,
  isNumeric,
  mismatch,
  realArray,
  requireRoom,
  rowVector,
} from '../../values/index.ts';
import { readOptional, readPairs, readWord, toAxis, toNumbers, toReal } from '../arguments.ts';
import { evenlySpaced } from '../arrays/construction.ts';
import { define } from '../declare.ts';
import { intervalOf } from '../signal/interpolants.ts';
import { defaultAxis, mapSlices } from '../slices.ts';

/** The zero-based bin of a value, or -1. The last bin includes its upper edge. */
function binOf(edges: readonly number[], value: number): number {
  return value >= edges[0] && value <= edges[edges.length - 1] ? intervalOf(edges, value) : -1;
}

function tally(bins: Iterable<number>, count: number): Float64Array {
  const counts = new Float64Array(count);
  for (const bin of bins) if (bin >= 0) counts[bin]++;
  return counts;
}

export function binCounts(data: readonly number[], edges: readonly number[]): Float64Array {
  return tally(
    data.map((value) => binOf(edges, value)),
    edges.length - 1,
  );
}

function spanOf(data: readonly number[]): [number, number] {
  const finite = data.filter(Number.isFinite);
  const [low, high] = finite.length > 0 ? [smallest(finite), largest(finite)] : [0, 1];
  return low === high ? [low - 0.5, high + 0.5] : [low, high];
}

export function evenEdges(data: readonly number[], bins: number): number[] {
  return Array.from(evenlySpaced(...spanOf(data), Math.max(bins, 1) + 1));
}

/** Edges at the multiples of a width. */
function edgesEvery(data: readonly number[], width: number): number[] {
  const [low, high] = spanOf(data);
  const first = Math.floor(low / width);
  const count = requireRoom([1, Math.ceil(high / width) - first + 1]);
  const edges = range(count).map((k) => (first + k) * width);
  return edges.with(0, Math.min(edges[0], low)).with(-1, Math.max(edges[count - 1], high));
}

/** One bin for each of a few whole numbers, or else Scott's width, rounded. */
function automaticEdges(data: readonly number[]): number[] {
  const finite = data.filter(Number.isFinite);
  const [low, high] = spanOf(finite);
  if (new Set(finite).size < 2) return [low, high];
  if (finite.every(Number.isInteger) && high - low <= 50) {
    return range(high - low + 2).map((k) => low - 0.5 + k);
  }
  const mean = sum(finite) / finite.length;
  const deviation = Math.sqrt(
    sum(finite.map((value) => (value - mean) ** 2)) / (finite.length - 1),
  );
  const width = (3.5 * deviation) / Math.cbrt(finite.length);
  const power = 10 ** Math.floor(Math.log10(width));
  const leading = [1, 2, 3, 5, 10][
    [1.5, 2.5, 4, 7.5].filter((bound) => width / power >= bound).length
  ];
  return edgesEvery(finite, leading * power);
}

function toEdges(value: Value, what: string): number[] {
  const edges = toNumbers(value, what);
  if (edges.length > 1 && edges.slice(1).every((next, k) => next >= edges[k])) return edges;
  throw mismatch(what, 'two or more edges in rising order', value);
}

export const BIN_OPTIONS = ['binedges', 'numbins', 'binwidth', 'normalization'];

/** `given` has the positions of the named options, by their names in lower case. */
export function readHistogram(
  call: Call,
  from: number,
  given: ReadonlyMap<string, number>,
): { edges: number[]; heights: Float64Array } {
  const data = call.read(from, toNumbers);
  const binsAt = isNumeric(call.args.at(from + 1))
    ? from + 1
    : (given.get('binedges') ?? given.get('numbins'));
  const [widthAt, scaleAt] = [given.get('binwidth'), given.get('normalization')];
  let edges: number[];
  if (binsAt !== undefined) {
    edges =
      call.array(binsAt).re.length === 1
        ? evenEdges(data, call.integer(binsAt))
        : call.read(binsAt, toEdges);
  } else if (widthAt !== undefined) {
    if (!(call.number(widthAt) > 0)) throw call.error('BinWidth must be positive.', widthAt);
    edges = edgesEvery(data, call.number(widthAt));
  } else edges = automaticEdges(data);

  const scales = ['count', 'probability', 'pdf', 'countdensity', 'cumcount', 'cdf'] as const;
  const scale = scaleAt === undefined ? 'count' : readWord(call, scaleAt, scales);
  let total = 0;
  const heights = binCounts(data, edges).map((count, k) => {
    total += count;
    const amount = scale === 'cumcount' || scale === 'cdf' ? total : count;
    const width = scale === 'pdf' || scale === 'countdensity' ? edges[k + 1] - edges[k] : 1;
    return amount / width / (scale.includes('count') ? 1 : data.length);
  });
  return { edges, heights };
}

export const histograms = [
  define(
    '[counts, edges, bin] = histcounts(x) | histcounts(x, bins, ...)',
    'How many values fall in each bin, given the edges or the number of bins.',
    (call) => {
      const pairs = Object.entries(
        readPairs(call, isNumeric(call.args.at(1)) ? 2 : 1, BIN_OPTIONS),
      );
      const { edges, heights } = readHistogram(call, 0, new Map(pairs as [string, number][]));
      const { dims, re } = call.array(0);
      return [
        rowVector(heights),
        rowVector(edges),
        realArray(
          dims,
          re.map((value) => binOf(edges, value) + 1),
        ),
      ];
    },
  ),
  define(
    '[counts, bin] = histc(x, edges) | histc(x, edges, dim)',
    'How many values lie from each edge up to the next. The last count is of those on the last edge.',
    (call) => {
      const x = call.read(0, toReal);
      const edges = call.read(1, toEdges);
      const last = edges.length - 1;
      const bins = realArray(
        x.dims,
        x.re.map((value) => (value === edges[last] ? last : binOf(edges, value))),
      );
      const axis = readOptional(call, 2, toAxis) ?? defaultAxis(x.dims);
      const counts = mapSlices(bins, axis, edges.length, ({ re }) => ({
        re: tally(re, edges.length),
      }));
      return [
        counts,
        realArray(
          x.dims,
          bins.re.map((bin) => bin + 1),
        ),
      ];
    },
  ),
];
