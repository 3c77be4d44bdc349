// Finds the function behind a name or a handle, and calls it.
import { nearestName } from '../../methods/index.ts';
import type { Builtin } from '../builtin.ts';
import { builtinNames, builtinsNamed } from '../builtins.ts';
import type { Span } from '../outputs.ts';
import { isHiddenName } from '../syntax/hidden.ts';
import { whyUnsupported } from '../unsupported.ts';
import { type FunctionHandle, LanguageError } from '../values/index.ts';
import type { Arguments } from './arguments.ts';
import { callBuiltin } from './builtin-call.ts';
import { located } from './faults.ts';
import type { Frame } from './frame.ts';
import { callFunction, callLambda } from './functions.ts';
import type { Operands } from './operand.ts';
import type { Run } from './run.ts';

export function isFunctionName(run: Run, name: string): boolean {
  return run.functions.has(name) || builtinsNamed(name) !== undefined;
}

export function unknownName(frame: Frame, name: string, { from }: Span): LanguageError {
  const { run, scope } = frame;
  const isWritten = scope.source.startsWith(name, from);
  const error = (message: string): LanguageError =>
    new LanguageError(message, isWritten ? { from, to: from + name.length } : undefined);
  if (name === '~')
    return error('~ stands for a result that is not wanted, as in [~, k] = max(x).');
  if (frame.parameters.includes(name)) return error(`The argument ${name} was not given.`);
  const unsupported = whyUnsupported(name);
  if (unsupported) return error(unsupported);
  const [script] = run.frames;
  const above = [...script.names(), ...(run.job.knownNames ?? [])];
  if (frame !== script && above.includes(name)) {
    return error(`${name} is not defined here. A function sees only what is passed to it.`);
  }
  const variables = frame === script ? above : frame.names();
  const known = [...variables.toSorted(), ...run.functions.keys(), ...builtinNames()];
  const nearest = nearestName(
    name,
    known.filter((other) => other !== name && !isHiddenName(other)),
  );
  return error(`${name} is not defined.${nearest ? ` Did you mean ${nearest}?` : ''}`);
}

function shortcut(builtin: Builtin, { values, named }: Arguments): number | boolean | undefined {
  const [x, y] = [values[0], values.at(1)];
  const count = values.length;
  if (!builtin.scalar || named || count < builtin.arity[0] || count > builtin.arity[1]) {
    return undefined;
  }
  if (count > 2 || typeof x !== 'number' || (y !== undefined && typeof y !== 'number')) {
    return undefined;
  }
  const result = builtin.scalar(x, y);
  return Number.isNaN(result) ? undefined : result;
}

/** Gives `nargout` values, or one or none if that is 0. The user's functions come first. */
export function callNamed(
  frame: Frame,
  name: string,
  given: Arguments,
  nargout: number,
  site: Span,
  overloads = builtinsNamed(name),
): Operands {
  try {
    const { functions } = frame.run;
    const own = functions.size > 0 ? functions.get(name) : undefined;
    if (own) return callFunction(frame, own, given, nargout);
    if (!overloads) throw unknownName(frame, name, site);
    const quick = nargout <= 1 ? shortcut(overloads[overloads.length - 1], given) : undefined;
    return quick ?? callBuiltin(frame, overloads, given, nargout, site);
  } catch (error) {
    throw located(error, site);
  }
}

export function callHandle(
  frame: Frame,
  handle: FunctionHandle,
  given: Arguments,
  nargout: number,
  site: Span,
): Operands {
  const { source } = handle;
  if (source[1] !== '(') return callNamed(frame, source.slice(1), given, nargout, site);
  try {
    return callLambda(frame, handle, given, nargout);
  } catch (error) {
    throw located(error, site);
  }
}
