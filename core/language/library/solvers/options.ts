// The structs of options that solvers take, and the functions that they call back.
import type { Call } from '../../builtin.ts';
import {
  LanguageError,
  type Value,
  isBlank,
  isText,
  mismatch,
  struct,
  toNumber,
} from '../../values/index.ts';
import { toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';

export class Options {
  private readonly values = new Map<string, Value>();

  constructor(call: Call, key: number) {
    if (!call.has(key)) return;
    const given = call.value(key);
    if (given.kind !== 'struct')
      throw mismatch('The options', 'a struct, as from odeset or optimset', given);
    for (const [name, [value]] of given.fields)
      if (!isBlank(value)) this.values.set(name.toLowerCase(), value);
  }

  /** The first that is set of some names for one option, in any letter case. */
  get(...names: string[]): Value | undefined {
    return names.map((name) => this.values.get(name.toLowerCase())).find(Boolean);
  }

  positive(...names: string[]): number | undefined {
    const value = this.get(...names);
    if (value && !(toNumber(value, names[0]) > 0)) throw mismatch(names[0], 'positive', value);
    return value && toNumber(value);
  }
}

export function optionSetter(name: string, help: string): Definition {
  return define(
    `${name}(name, value, ...) | ${name}(options, name, value, ...) | ${name}`,
    help,
    (call) => {
      const first = call.args.at(0);
      const fields = new Map(
        first?.kind === 'struct' ? [...first.fields].map(([key, [value]]) => [key, value]) : [],
      );
      // The first argument may be earlier options, or the name of a solver.
      const from = first && (!isText(first) || call.args.length % 2 === 1) ? 1 : 0;
      for (let key = from; key < call.args.length; key += 2)
        fields.set(call.text(key), call.value(key + 1));
      return struct(fields);
    },
  );
}

/** The user's function, the first argument, which must give `count` real numbers if that is known. */
export function evaluate(call: Call, args: readonly Value[], count?: number): Float64Array {
  const { re } = toReal(call.invoke(call.value(0), args, 1)[0], 'What the function returns');
  if (count === undefined || re.length === count) return re;
  const message = `The function must return ${count} ${count === 1 ? 'number' : 'numbers'}, but it returned ${re.length}.`;
  throw new LanguageError(message, call.spanOf(0));
}
