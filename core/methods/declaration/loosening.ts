import type { Place } from './handle.ts';

/** A change to an input: one number is set, or the whole field is scaled or shifted. */
export type Edit =
  /** `rows` are the whole field after the change, for a text in which no entry can be written. */
  | (Place & { set: number; rows?: readonly (readonly number[])[] })
  /** With `each`, the field is written as a cell array, whose items are changed one by one. */
  | ({ field: string; each?: boolean } & ({ times: number } | { plus: number }));

/** One way to relax one constraint, by moving one number from where it is towards `loosest`. */
export interface Loosening {
  /** In the user's terms: `the variance limit on state 2`. */
  constraint: string;
  field: string;
  /** The zero-based entry of that field, as on its mark in the pictures. */
  entry?: number;
  current: number;
  /** Finite, and still valid input. */
  loosest: number;
  edits: (value: number) => Edit[];
  /** Follows the constraint's name: `must be at least 0.31`. */
  advice: (value: number) => string;
}
