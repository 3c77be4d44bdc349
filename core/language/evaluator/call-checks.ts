// What every call of a built-in must meet, by the built-in's declaration.
import { nearestName } from '../../methods/index.ts';
import type { Builtin, Call } from '../builtin.ts';
import { describeValue, isText, toText } from '../values/index.ts';

function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

function usageOf({ signatures }: Builtin): string {
  return `Write ${signatures.slice(0, 3).join(' or ')}.`;
}

export function requireArity(builtin: Builtin, call: Call): void {
  const [least, most] = builtin.arity;
  const count = call.args.length;
  if (count >= least && count <= most) return;
  const bound = least === most ? '' : count < least ? 'at least ' : 'at most ';
  const needed = counted(count < least ? least : most, 'argument');
  throw call.error(`${call.name} takes ${bound}${needed}, but got ${count}. ${usageOf(builtin)}`);
}

export function requireKnownNames({ named, anyNamed }: Builtin, call: Call): void {
  if (!named || anyNamed) return;
  for (const key of call.named.keys()) {
    if (Object.hasOwn(named, key)) continue;
    const nearest = nearestName(key, Object.keys(named));
    const hint = nearest ? `Did you mean ${nearest}?` : `It has ${Object.keys(named).join(', ')}.`;
    throw call.error(`${call.name} has no option ${key}. ${hint}`, key);
  }
}

export function requireOutputs(call: Call, available: number): void {
  const { name, nargout } = call;
  if (nargout <= available) return;
  const verb = nargout === 1 ? 'one is needed' : `${nargout} are asked for`;
  throw call.error(`${name} gives ${counted(available, 'value')} here, but ${verb}.`);
}

/** The built-in has run without reading this argument, so its answer may be to another question. */
export function reportUnread(builtin: Builtin, call: Call, key: number): void {
  const value = call.args[key];
  const found = isText(value) && value.dims[0] === 1 ? `'${toText(value)}'` : describeValue(value);
  const problem = `Argument ${key + 1} of ${call.name}, ${found}, is not used`;
  if (builtin.cosmetic) call.warn(`${problem}.`, key);
  else throw call.error(`${problem} in this form of the call. ${usageOf(builtin)}`, key);
}
