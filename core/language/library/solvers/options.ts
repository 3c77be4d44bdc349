// The structs of options that solvers take, and the functions that they call back.
import { nearestName } from '../../../methods/index.ts';
import type { Call } from '../../builtin.ts';
import {
  LanguageError,
  type Value,
  isBlank,
  mismatch,
  numel,
  struct,
  toNumber,
} from '../../values/index.ts';
import { toReal, wordOf } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { ODE_OPTIONS, SEARCH_OPTIONS, SYNONYMS, UNSUPPORTED_OPTIONS } from './option-names.ts';

export interface Options<Name extends string> {
  get(name: Name): Value | undefined;
  positive(name: Name): number | undefined;
}

/** The one of `names` that this is, or alone begins, in any letter case. */
function fullName(call: Call, key: number, given: string, names: readonly string[]): string {
  const begun = names.filter((name) => name.toLowerCase().startsWith(given.toLowerCase()));
  const name = begun.length === 1 ? begun[0] : begun.find(({ length }) => length === given.length);
  if (name !== undefined) return name;
  const nearest = nearestName(given, names);
  const hint = nearest ? ` Did you mean ${nearest}?` : '';
  throw call.error(`${call.name} has no option '${given}'.${hint}`, key);
}

/** The struct of options at `key`. Any that is set, and not among `used`, is refused or reported. */
export function readOptions<Name extends string>(
  call: Call,
  key: number,
  used: readonly Name[],
): Options<Name> {
  const given = call.has(key) ? call.value(key) : struct({});
  if (given.kind !== 'struct' || numel(given) !== 1) {
    throw call.error(
      mismatch('The options', 'a struct, as from odeset or optimset', given).message,
      key,
    );
  }
  const values = new Map<string, Value>();
  for (const [field, [value]] of given.fields) {
    if (isBlank(value)) continue;
    const spelt = fullName(call, key, field, [...ODE_OPTIONS, ...SEARCH_OPTIONS]);
    const name = SYNONYMS.get(spelt) ?? spelt;
    values.set(name, value);
    if (UNSUPPORTED_OPTIONS.includes(name))
      throw call.error(`The option ${name} is not supported.`, key);
    const isMet = used.includes(name as Name) || ['off', 'none'].includes(wordOf(value) ?? '');
    if (!isMet) call.warn(`The option ${spelt} is not used by ${call.name}.`, key);
  }
  return {
    get: (name) => values.get(name),
    positive(name) {
      const value = values.get(name);
      if (value && !(toNumber(value, name) > 0)) throw mismatch(name, 'positive', value);
      return value && toNumber(value);
    },
  };
}

export function optionSetter(name: string, help: string, names: readonly string[]): Definition {
  return define(
    `${name}(name, value, ...) | ${name}(options, name, value, ...) | ${name}`,
    help,
    (call) => {
      const fields = new Map<string, Value>();
      for (let key = 0; key < call.args.length; key++) {
        const given = call.value(key);
        if (given.kind === 'struct' && numel(given) === 1) {
          for (const [field, [value]] of given.fields)
            if (!isBlank(value)) fields.set(field, value);
        } else if (key > 0 || !namesSolver(call)) {
          const option = fullName(call, key, call.text(key), names);
          fields.set(option, call.value(++key));
        }
      }
      return struct(fields);
    },
  );
}

/** Whether the first argument is a solver, or `[]`, and no option. */
function namesSolver(call: Call): boolean {
  const [first] = call.args;
  if (first.kind === 'function' || isBlank(first)) return true;
  return call.args.length % 2 === 1 && /^(f[a-z]+|lsq[a-z]+|[a-z]+prog)$/.test(call.text(0));
}

/** The user's function at `key`, which must give `count` real numbers if that is known. */
export function evaluate(
  call: Call,
  args: readonly Value[],
  count?: number,
  key = 0,
): Float64Array {
  const { re } = toReal(call.invoke(call.value(key), args, 1)[0], 'What the function returns');
  if (count === undefined || re.length === count) return re;
  const message = `The function must return ${count} ${count === 1 ? 'number' : 'numbers'}, but it returned ${re.length}.`;
  throw new LanguageError(message, call.spanOf(key));
}
