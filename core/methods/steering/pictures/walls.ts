// What the plane and the pictures against time share about a wall.
import { range } from '../../../linalg/index.ts';
import { type Handle, type Point, capitalised } from '../../declaration/index.ts';
import { boundPlace } from '../shared/loosenings.ts';
import { halfSpaceName, namedSubject, sideOf } from '../shared/names.ts';
import type { Row, SteeringInput, SteeringProblem } from '../shared/problem.ts';

/** One half-space, over the steps at which it has a bound. */
export interface Wall {
  on: Row['on'];
  index: number;
  rows: Row[];
  /** `sway at most 3 deg`, if it bears on one named signal. */
  name?: string;
  /** Its name, or else `Wall 1`. */
  title: string;
  /** For its handle. It leaves out the bound, which a drag changes. */
  grip: string;
  /** It is the same at every step. */
  isFixed: boolean;
}

/** The half-spaces on the states or the inputs, with only those rows that a picture can show. */
export function wallsOn(
  { N, names, halfSpaces, rows: all }: SteeringProblem,
  on: Row['on'],
  isShown: (row: Row) => boolean = () => true,
): Wall[] {
  return range(halfSpaces[on]).flatMap((index) => {
    const rows = all.filter((row) => row.on === on && row.index === index && isShown(row));
    if (rows.length === 0) return [];
    const [{ bound, normal }] = rows;
    const isSame = (row: Row): boolean =>
      row.bound === bound && row.normal.data.every((a, i) => a === normal.data[i]);
    const numbered = `${on === 'state' ? 'Wall' : 'Input limit'} ${index + 1}`;
    const [name, subject] = [halfSpaceName(names, rows), namedSubject(names, rows)];
    const grip = subject ? capitalised(sideOf(subject, on)) : numbered;
    const isFixed = rows.length >= N && rows.every(isSame);
    return { on, index, rows, name, title: name ?? numbered, grip, isFixed };
  });
}

/** Moves these rows of one wall together. `normalOf` gives a row's normal in the picture. */
export function wallHandle(
  input: SteeringInput,
  rows: readonly Row[],
  normalOf: (row: Row) => Point,
  grip: { label: string; at: Point },
): Handle {
  const moved = hasBoundPerStep(input, rows[0].on) ? rows : [rows[0]];
  const moves = moved.map((row) => ({
    ...boundPlace(input, row),
    value: row.bound,
    gain: normalOf(row),
  }));
  return { kind: 'point', ...grip, moves };
}

export function hasBoundPerStep(input: SteeringInput, on: Row['on']): boolean {
  return input[`${on}Bounds`]?.form === 'table';
}
