// A simulation in brief: each sampled figure with its interval, beside the promised one.
import { range } from '../../linalg/index.ts';
import {
  type Simulation,
  type Violation,
  brief,
  byHalfSpace,
  clockOf,
  labelOf,
  nameOfHalfSpace,
} from '../../methods/index.ts';
import type { Display } from '../outputs.ts';

type Row = readonly string[];

const MOST_ROWS = 12;

const figure = (value: number): string => brief(value, 3);
const span = (low: number, high: number): string => `${figure(low)} to ${figure(high)}`;
const intervalHeading = ({ confidence }: Simulation): string =>
  `${brief(100 * confidence)}% interval`;

function shortened(rows: readonly Row[]): readonly Row[] {
  if (rows.length <= MOST_ROWS) return rows;
  return [...rows.slice(0, MOST_ROWS), [`and ${rows.length - MOST_ROWS} more`, '', '', '']];
}

function deviationRows(simulation: Simulation): Row[] {
  const { kind, time, states, promisedVariance, variance, varianceLow, varianceHigh } = simulation;
  const last = time.length - 1;
  const rows = states.map((state, i) => {
    const [promised, sampled, low, high] = [
      promisedVariance,
      variance,
      varianceLow,
      varianceHigh,
    ].map((table) => Math.sqrt(Math.max(table.get(last, i), 0)));
    return [labelOf(state), figure(promised), figure(sampled), span(low, high)];
  });
  const title =
    kind === 'finite'
      ? `Standard deviation at ${clockOf(simulation).words(last)}`
      : 'Steady standard deviation';
  return [[title, 'Promised', 'Sampled', intervalHeading(simulation)], ...shortened(rows)];
}

/** The step is chosen by its clearance: the greatest of many sampled rates would be biased upwards. */
function violationRows(simulation: Simulation): Row[] {
  const closer = (a: Violation, b: Violation): Violation => (b.clearance < a.clearance ? b : a);
  const rows = byHalfSpace(simulation).map((violations) => {
    const worst = violations.reduce(closer);
    const { step, limit, rate, low, high } = worst;
    return [
      `${nameOfHalfSpace(worst)}, ${clockOf(simulation).words(step)}`,
      figure(limit),
      figure(rate),
      span(low, high),
    ];
  });
  const { rate, low, high } = simulation.anyViolation;
  return [
    ['Violations at the riskiest step', 'Allowed', 'Sampled', intervalHeading(simulation)],
    ...shortened(rows),
    ['Any constraint, at any step', '', figure(rate), span(low, high)],
  ];
}

function aligned(tables: readonly Row[][]): string {
  const widths = range(4).map((j) => Math.max(...tables.flat().map((row) => row[j].length)));
  const line = (row: Row): string =>
    row
      .map((entry, j) => entry.padEnd(widths[j]))
      .join('  ')
      .trimEnd();
  return tables.map((rows) => rows.map(line).join('\n')).join('\n\n');
}

export function simulationTable(simulation: Simulation): Display {
  const tables = [deviationRows(simulation)];
  if (simulation.violations.length > 0) tables.push(violationRows(simulation));
  return { kind: 'tables', tables, text: aligned(tables) };
}
