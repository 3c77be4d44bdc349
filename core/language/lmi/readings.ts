// Shows how each comparison in a cell was read, since one sign means two things.
import type { Display } from '../outputs.ts';
import { type OperatorSite, showDims } from '../values/index.ts';
import type { Constraint } from './constraints.ts';
import { sizeOf } from './expression.ts';

const MOST_ROWS = 60;

export function describeReading({ reading, slack }: Constraint): string {
  const isScalar = slack.constants.length === 1;
  if (isScalar) return reading === 'equation' ? 'scalar equation' : 'scalar inequality';
  const words = {
    semidefinite: 'semidefinite (an LMI)',
    entrywise: 'entrywise inequality',
    equation: 'equation',
  };
  return `${showDims(sizeOf(slack))} ${words[reading]}`;
}

/** Rows of a constraint's text and what is said of it. Equal rows, as a loop makes, are counted. */
export function tableOf(title: string, rows: readonly (readonly [string, string])[]): Display {
  const counts = new Map<string, { name: string; text: string; count: number }>();
  for (const [name, text] of rows) {
    const key = `${name}\n${text}`;
    counts.set(key, { name, text, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  const fields = [...counts.values()].slice(0, MOST_ROWS).map(({ name, text, count }) => ({
    name,
    value: { kind: 'text', text: count > 1 ? `${text}, ${count} times` : text } as const,
  }));
  const more = counts.size - fields.length;
  return { kind: 'record', title: more > 0 ? `${title} (and ${more} more)` : title, fields };
}

interface Readings {
  rows: [source: string, reading: string][];
  /** Those of the statement in hand, if it displays its value: they may be that value. */
  held: { statement: number; rows: Readings['rows'] };
}

const newReadings = (): Readings => ({ rows: [], held: { statement: -1, rows: [] } });

type Cell = Pick<OperatorSite, 'state' | 'show'>;

function add(cell: Cell, added: Readings['rows']): void {
  const { rows } = cell.state(newReadings);
  if (rows.length === 0 && added.length > 0) {
    cell.show(() => ({ kind: 'value', value: tableOf('Constraints', rows) }));
  }
  for (const row of added) rows.push(row);
}

export function noteReading(site: OperatorSite, constraint: Constraint): void {
  const readings = site.state(newReadings);
  const row: Readings['rows'][number] = [constraint.source, describeReading(constraint)];
  if (site.statement.silent) add(site, [row]);
  else if (readings.held.statement === site.statement.from) readings.held.rows.push(row);
  else readings.held = { statement: site.statement.from, rows: [row] };
}

/** Constraints written inside a call are not what its statement displays. */
export function showHeldReadings(cell: Cell, statement: number): void {
  const { held } = cell.state(newReadings);
  if (held.statement === statement) add(cell, held.rows.splice(0));
}
