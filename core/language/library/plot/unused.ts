import type { Call } from '../../builtin.ts';
import { wordOf } from '../arguments.ts';

const newNames = (): Set<string> => new Set();

/** Says, once in a cell, that pictures lack the property whose name is at `key`. Its value follows. */
export function passOverProperty(call: Call, key: number): void {
  const name = call.text(key);
  if (key + 1 < call.args.length) call.value(key + 1);
  const reported = call.state(newNames);
  if (reported.has(name.toLowerCase())) return;
  reported.add(name.toLowerCase());
  call.warn(`'${name}' is not used: the notebook sets the look of its pictures.`, key);
}

/** The same for the `'Name', value` pairs from position `from` on, but for the `used` ones. */
export function passOverProperties(call: Call, from: number, used: readonly string[] = []): void {
  for (let key = from; key < call.args.length; key += 2) {
    const name = wordOf(call.args[key]);
    if (name === undefined) return;
    if (!used.includes(name)) passOverProperty(call, key);
    else for (const each of call.args.slice(key, key + 2).keys()) call.value(key + each);
  }
}
