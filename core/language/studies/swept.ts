// What `sweep` returns. A field of its results reads as one array, with gaps where a point has none.
import { type Matrix, tabulate } from '../../linalg/index.ts';
import { displayOf } from '../display.ts';
import { valueToJson } from '../json.ts';
import { methodOf } from '../methods/design.ts';
import { fieldNamesOf, fieldOf } from '../operations/fields.ts';
import type { Display } from '../outputs.ts';
import {
  EMPTY,
  SCALAR_DIMS,
  type Value,
  cellArray,
  defineClass,
  isBlank,
  isVectorDims,
  numel,
  rowVector,
  text,
  toValue,
} from '../values/index.ts';

export interface SweepPoint {
  /** `failed` is an error in the function, and `pending` a call that has not ended yet. */
  status: 'solved' | 'infeasible' | 'stalled' | 'unbounded' | 'invalid' | 'failed' | 'pending';
  message?: string;
  result?: Value;
}

export interface Sweep {
  /** What the function calls its argument. */
  parameter: string;
  /** A row of numbers, or a cell array. */
  values: Value;
  points: readonly SweepPoint[];
}

/** The name for what the function returned as a whole. */
export const RESULTS = 'results';

function partsOf({ points }: Sweep, name: string): (Value | undefined)[] {
  return points.map(({ status, result }) => {
    if (!result || status !== 'solved') return undefined;
    if (name === RESULTS) return result;
    return fieldNamesOf(result).includes(name) ? fieldOf(result, name).at(0) : undefined;
  });
}

function realEntries(value: Value): Float64Array | undefined {
  const isReal = value.kind === 'array' && value.type !== 'char' && !value.im;
  return isReal && (value.re.length === 1 || isVectorDims(value.dims)) ? value.re : undefined;
}

/** A row for each point, if the result is a real number, or a vector of one length, at them all. */
export function tableOf(sweep: Sweep, name: string): Matrix | undefined {
  const parts = partsOf(sweep, name).map((part) => (part && !isBlank(part) ? part : undefined));
  const widths = new Set(parts.flatMap((part) => (part ? (realEntries(part)?.length ?? 0) : [])));
  const [width = 1] = widths;
  if (widths.size > 1 || width === 0) return undefined;
  const rows = parts.map((part) => part && realEntries(part));
  return tabulate(rows.length, width, (k, j) => rows[k]?.[j] ?? NaN);
}

/** A design's results are known from its method, even if no point is solved. Headlines come first. */
export function resultNames({ points }: Sweep): string[] {
  const names = points.flatMap(({ result }) => {
    if (result?.kind !== 'design') return result ? fieldNamesOf(result) : [];
    const { headline, results } = methodOf(result).info;
    return [...headline, ...Object.keys(results)];
  });
  return [...new Set(names)];
}

/** A result is known by its aliases too, although they are not listed. */
export function hasResult(sweep: Sweep, name: string): boolean {
  const names = resultNames(sweep);
  const isAlias = ({ result }: SweepPoint): boolean =>
    result?.kind === 'design' && names.includes(methodOf(result).info.aliases?.[name] ?? '');
  return names.includes(name) || sweep.points.some(isAlias);
}

function gathered(sweep: Sweep, name: string): Value {
  const table = tableOf(sweep, name);
  if (table) return table.columns === 1 ? rowVector(table.data) : toValue(table);
  return cellArray(partsOf(sweep, name).map((part) => part ?? EMPTY));
}

const OWN_FIELDS = new Map<string, (sweep: Sweep) => Value>([
  ['values', ({ values }) => values],
  [
    'solved',
    ({ points }) =>
      rowVector(
        points.map((p) => Number(p.status === 'solved')),
        'logical',
      ),
  ],
  ['status', ({ points }) => cellArray(points.map(({ status }) => text(status)))],
  ['messages', ({ points }) => cellArray(points.map(({ message = '' }) => text(message)))],
  [
    RESULTS,
    (sweep) =>
      sweep.points.some(({ result }) => result?.kind === 'design')
        ? cellArray(sweep.points.map(({ result }) => result ?? EMPTY))
        : gathered(sweep, RESULTS),
  ],
]);

const fieldNames = (sweep: Sweep): string[] => [
  ...new Set([...OWN_FIELDS.keys(), ...resultNames(sweep)]),
];

const field = (sweep: Sweep, name: string): Value =>
  OWN_FIELDS.get(name)?.(sweep) ?? gathered(sweep, name);

/** The results that are one number at each point, and known at some. */
export function curveNames(sweep: Sweep): string[] {
  const names = resultNames(sweep);
  return (names.length > 0 ? names : [RESULTS]).filter((name) => {
    const table = tableOf(sweep, name);
    return (table?.columns === 1 || name === RESULTS) && table?.data.some((y) => !Number.isNaN(y));
  });
}

/** `9 solved, 3 infeasible` */
export function tally({ points }: Sweep): string {
  const statuses = points.map(({ status }) => status);
  const count = (status: string): number => statuses.filter((other) => other === status).length;
  return [...new Set(statuses)].map((status) => `${count(status)} ${status}`).join(', ');
}

function display(sweep: Sweep): Display {
  const { parameter, values } = sweep;
  const fields = ['values', ...curveNames(sweep)].map((name) => {
    return { name, value: displayOf(field(sweep, name)) };
  });
  const title = `Sweep of ${parameter} over ${numel(values)} values: ${tally(sweep)}`;
  return { kind: 'record', title, fields };
}

export const sweeps = defineClass<Sweep>({
  name: 'sweep',
  isPlain: true,
  describe: ({ parameter }) => `a sweep of ${parameter}`,
  dims: () => SCALAR_DIMS,
  display,
  json: (sweep) =>
    Object.fromEntries(
      [...OWN_FIELDS.keys(), ...curveNames(sweep)].map((name) => [
        name,
        valueToJson(field(sweep, name)),
      ]),
    ),
  fieldNames,
  field: (sweep, name) =>
    OWN_FIELDS.has(name) || hasResult(sweep, name) ? field(sweep, name) : undefined,
});
