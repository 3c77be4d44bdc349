// A sweep as a tradeoff curve, with a cross for each value that gave no result.
import { type Matrix, largest, range, smallest } from '../../linalg/index.ts';
import {
  type Axis,
  type Mark,
  type Picture,
  brief,
  invalid,
  nearestName,
} from '../../methods/index.ts';
import { isText, toText } from '../values/index.ts';
import { RESULTS, type Sweep, curveNames, hasResult, tableOf, tally } from './swept.ts';

export interface View {
  /** Results. By default, the first that is a number. */
  y?: readonly string[];
  /** A result, in place of the swept values. */
  x?: string;
  log?: 'none' | 'x' | 'y' | 'xy';
}

const MOST_CURVES = 24;
const MOST_DOTS = 100;

/** How far below the curves the crosses stand, as a share of their height. */
const DROP = 0.1;

/** Numbers stand at their values, and anything else in its order. */
function placesOf({ parameter, values }: Sweep): { at: number[]; labels: string[]; axis: Axis } {
  if (values.kind === 'array') {
    const at = Array.from(values.re);
    return { at, labels: at.map((value) => brief(value)), axis: { label: parameter } };
  }
  const items = values.kind === 'cell' ? values.items : [];
  const labels = items.map((item, k) => {
    if (isText(item)) return toText(item);
    return item.kind === 'array' && item.re.length === 1 ? brief(item.re[0]) : `{${k + 1}}`;
  });
  return { at: items.map((_, k) => k + 1), labels, axis: { label: parameter, names: labels } };
}

function numbersOf(sweep: Sweep, name: string, option: 'x' | 'y'): Matrix {
  const isKnown = name === RESULTS || hasResult(sweep, name);
  const isEmpty = sweep.points.every(({ result }) => !result);
  const table = isKnown || isEmpty ? tableOf(sweep, name) : undefined;
  if (table && table.columns <= (option === 'x' ? 1 : MOST_CURVES)) return table;
  const names = curveNames(sweep);
  const nearest = isKnown ? undefined : nearestName(name, names);
  const hint = nearest
    ? `Did you mean ${nearest}?`
    : `These can be drawn: ${names.join(', ') || 'none'}.`;
  const fault = isKnown ? `${name} is not a number at each point` : `There is no result ${name}`;
  throw invalid(option, `${fault}. ${hint}`);
}

function belowAll(values: readonly number[], log: boolean): number {
  const heights = values.map((y) => (log ? Math.log(y) : y)).filter(Number.isFinite);
  const [low, high] = [smallest(heights), largest(heights)];
  const height = heights.length > 0 ? low - DROP * (high - low || Math.abs(low) || 1) : 0;
  return log ? Math.exp(height) : height;
}

function crosses(sweep: Sweep, height: number): Mark[] {
  const { parameter, points } = sweep;
  const { at, labels } = placesOf(sweep);
  const statuses = new Set(points.map(({ status }) => status));
  return [...statuses]
    .filter((status) => status !== 'solved' && status !== 'pending')
    .map((status) => {
      const own = range(points.length).filter((k) => points[k].status === status);
      return {
        kind: 'points',
        symbol: 'cross',
        x: own.map((k) => at[k]),
        y: own.map(() => height),
        tips: own.map((k) => `${parameter} = ${labels[k]}`),
        tone: status === 'infeasible' ? 'constraint' : 'reference',
        label: `${status[0].toUpperCase()}${status.slice(1)}`,
      };
    });
}

export function sweepPicture(sweep: Sweep, view: View = {}): Picture {
  const { parameter, points } = sweep;
  const { y: names = curveNames(sweep).slice(0, 1), x: against, log = 'none' } = view;
  const { at, labels, axis } = placesOf(sweep);
  const x = against ? Array.from(numbersOf(sweep, against, 'x').data) : at;
  const curves = names.flatMap((name) => {
    const table = numbersOf(sweep, name, 'y');
    return range(table.columns).map((j) => {
      return { label: table.columns > 1 ? `${name}(${j + 1})` : name, y: table.getColumn(j) };
    });
  });

  const order = range(at.length).sort((a, b) => at[a] - at[b]);
  const marks = curves.flatMap(({ label, y }, tone): Mark[] => {
    const tipAt = (k: number): string =>
      `${parameter} = ${labels[k]}: ${brief(y[k], 5)}${against ? ` at ${against} ${brief(x[k], 5)}` : ''}`;
    const curve = {
      x: order.map((k) => x[k]),
      y: order.map((k) => y[k]),
      tips: order.map(tipAt),
      tone,
      label: curves.length > 1 ? label : undefined,
    };
    const [line, dots]: Mark[] = [
      { kind: 'line', ...curve },
      { kind: 'points', ...curve },
    ];
    if (axis.names && !against) return [dots];
    return at.length > MOST_DOTS ? [line] : [line, dots];
  });
  const [logX, logY] = [log.includes('x'), log.includes('y')];
  if (!against)
    marks.push(
      ...crosses(
        sweep,
        belowAll(
          curves.flatMap(({ y }) => y),
          logY,
        ),
      ),
    );

  const isGrowing = points.some(({ status }) => status === 'pending') && !against;
  const domain = isGrowing ? ([smallest(at), largest(at)] as const) : undefined;
  return {
    caption: points.every(({ status }) => status === 'solved') ? undefined : `${tally(sweep)}.`,
    x: { ...(against ? { label: against } : axis), log: logX, domain },
    y: { label: names.join(', '), log: logY, hidden: curves.length === 0 },
    marks,
  };
}
