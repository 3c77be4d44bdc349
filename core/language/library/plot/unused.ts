import type { Call } from '../../builtin.ts';
import { wordOf } from '../arguments.ts';

/** MATLAB's properties that set only the look of a figure, and say nothing about its data. */
const OF_THE_LOOK =
  /^(default\w+|font\w+|marker\w+|\w*color|\w*alpha|\w*interpreter|\w*position|\w*alignment|\w*grid|grid\w+|paper\w+|line(width|style)|location|orientation|numcolumns|box|name|numbertitle|units|windowstyle|rotation|tickdir|ticklength|layer)$/i;

const newNames = (): Set<string> => new Set();

/** Passes over the name at `key` and its value. Unless it is only of the look, says so once in a cell. */
export function passOverProperty(call: Call, key: number): void {
  const name = call.text(key);
  if (key + 1 < call.args.length) call.value(key + 1);
  const reported = call.state(newNames);
  if (OF_THE_LOOK.test(name) || reported.has(name.toLowerCase())) return;
  reported.add(name.toLowerCase());
  call.warn(`'${name}' is not used: pictures have no such property.`, key);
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
