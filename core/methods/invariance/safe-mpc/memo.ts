import { Matrix } from '../../../linalg/index.ts';
import { toJson } from '../../declaration/index.ts';
import type { Found } from '../sets/find.ts';
import type { Optima } from '../smooth/trial.ts';
import { setFields, systemFields } from '../system/fields.ts';
import { type MpcInput, holdOf } from './problem.ts';

/** While only the run's own inputs are dragged, the sets need not be found again. */
export interface Memo {
  key: string;
  found: Found;
  optima: Optima;
}

/** All that the sets depend on. */
export function keyOf(input: MpcInput): string {
  const kept = Object.entries(input).filter(([name]) => name in systemFields || name in setFields);
  return JSON.stringify(toJson([kept, holdOf(input) ?? 0]));
}

/** The remembered sets. On the way between workers, a matrix keeps its data but loses its class. */
export function recall({ found }: Memo): Found {
  const revive = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || !('rows' in value)) return value;
    const { rows, columns, data } = value as Matrix;
    return new Matrix(rows, columns, data);
  };
  const sets = found.sets.map((set) => {
    const entries = Object.entries(set).map(([name, value]) => [name, revive(value)] as const);
    return { ...set, ...Object.fromEntries(entries) };
  });
  return { ...found, sets };
}
