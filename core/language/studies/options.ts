import { type Fields, Refusal, type ValuesOf, readFields } from '../../methods/index.ts';
import type { Call } from '../builtin.ts';
import { NamedInput } from '../methods/call.ts';

export const helpOn = (fields: Fields): Record<string, string> =>
  Object.fromEntries(Object.entries(fields).map(([name, { info }]) => [name, info.help]));

/** Reads the options from argument `first` on, and marks the one that `use` refuses. */
export function withOptions<F extends Fields, Result>(
  call: Call,
  { first, fields, example }: { first: number; fields: F; example: string },
  use: (options: ValuesOf<F>) => Result,
): Result {
  const given = new NamedInput(call, first, example);
  try {
    return use(readFields(fields, given.data()));
  } catch (error) {
    throw error instanceof Refusal ? call.error(error.message, given.keyOf(error.field)) : error;
  }
}
