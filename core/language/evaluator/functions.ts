// The user's functions, named and anonymous.
import { LIMITS } from '../../limits.ts';
import { signatureOf } from '../syntax/analysis.ts';
import { parse } from '../syntax/parse.ts';
import type { FunctionDefinition } from '../syntax/tree.ts';
import {
  type FunctionHandle,
  LanguageError,
  LimitError,
  cellArray,
  mismatch,
  text,
} from '../values/index.ts';
import type { Arguments } from './arguments.ts';
import { compileAll } from './expressions.ts';
import { type EvaluateAll, Frame, Scope } from './frame.ts';
import { type Operand, type Operands, box, listOf, unbox } from './operand.ts';
import { type Execute, compileBlock } from './statements.ts';

export interface UserFunction {
  definition: FunctionDefinition;
  source: string;
}

interface Compiled<Body> {
  scope: Scope;
  parameters: readonly string[];
  body: Body;
}

const compiledFunctions = new WeakMap<FunctionDefinition, Compiled<Execute>>();
const compiledLambdas = new WeakMap<object, Compiled<EvaluateAll>>();

function compileFunction({ definition, source }: UserFunction): Compiled<Execute> {
  let compiled = compiledFunctions.get(definition);
  if (!compiled) {
    const scope = new Scope(source);
    const { parameters, body } = definition;
    compiled = { scope, parameters, body: compileBlock(body, scope) };
    compiledFunctions.set(definition, compiled);
  }
  return compiled;
}

function compileLambda(source: string): Compiled<EvaluateAll> {
  const program = parse(source);
  let compiled = compiledLambdas.get(program);
  if (!compiled) {
    const statement = program.statements.at(0);
    if (statement?.kind !== 'expression' || statement.value.kind !== 'lambda') {
      throw new LanguageError(`${source} is not a function.`);
    }
    const scope = new Scope(source);
    const { parameters, body } = statement.value;
    compiled = { scope, parameters, body: compileAll(body, scope) };
    compiledLambdas.set(program, compiled);
  }
  return compiled;
}

/** Binds the arguments, and returns how many there are. */
function bind(
  frame: Frame,
  parameters: readonly string[],
  given: Arguments,
  label: string,
): number {
  const pairs = given.named?.flatMap(({ name, value }) => [text(name), value]);
  const args = pairs ? [...given.values, ...pairs] : given.values;
  const isOpen = parameters.at(-1) === 'varargin';
  const fixed = parameters.length - (isOpen ? 1 : 0);
  if (args.length > fixed && !isOpen) {
    const most = `${fixed} ${fixed === 1 ? 'argument' : 'arguments'}`;
    throw new LanguageError(`${label} takes ${most}, but got ${args.length}.`);
  }
  for (let k = 0; k < fixed && k < args.length; k++) {
    if (parameters[k] !== '~') frame.store(frame.scope.slotOf(parameters[k]), args[k]);
  }
  if (isOpen) {
    const rest = args.slice(fixed).map(box);
    frame.set('varargin', cellArray(rest, [Math.min(1, rest.length), rest.length]));
  }
  return args.length;
}

/** An error in code from elsewhere is shown at its call, and its message says where it arose. */
function blameCaller(error: unknown, source: string, label: string, isLambda: boolean): void {
  if (!(error instanceof LanguageError) || !error.span) return;
  const line = source.slice(0, error.span.from).split('\n').length;
  error.origin ??= isLambda ? `In ${label}` : `In ${label}, line ${line}`;
  error.span = undefined;
}

function within<T>(frame: Frame, label: string, isLambda: boolean, work: () => T): T {
  const { run } = frame;
  if (run.frames.length > LIMITS.recursion) {
    throw new LimitError(`The calls of ${label} go too deep`, 'recursion', 'calls within calls');
  }
  run.frames.push(frame);
  try {
    run.step();
    return work();
  } catch (error) {
    if (!frame.isInCell) blameCaller(error, frame.scope.source, label, isLambda);
    throw error;
  } finally {
    run.frames.pop();
  }
}

function resultsOf(frame: Frame, definition: FunctionDefinition, nargout: number): Operands {
  const { outputs, name } = definition;
  const results: Operand[] = [];
  for (const output of outputs.slice(0, Math.max(nargout, 1))) {
    const value = frame.values[frame.scope.slotOf(output)];
    if (value === undefined) break;
    if (output !== 'varargout') results.push(value);
    else if (typeof value !== 'object' || value.kind !== 'cell') {
      throw mismatch(output, 'a cell array', box(value));
    } else for (const item of value.items) results.push(unbox(item));
  }
  if (results.length < nargout) {
    const missing = outputs[Math.min(results.length, outputs.length - 1)];
    const what = missing === 'varargout' ? `result ${results.length + 1}` : `its result ${missing}`;
    throw new LanguageError(`${name.name} ended without assigning ${what}.`);
  }
  return nargout <= 1 && results.length > 0 ? results[0] : results.slice(0, nargout);
}

export function callFunction(
  caller: Frame,
  own: UserFunction,
  given: Arguments,
  nargout: number,
): Operands {
  const { definition } = own;
  const { name } = definition.name;
  const { outputs } = definition;
  if (nargout > outputs.length && outputs.at(-1) !== 'varargout') {
    const found = outputs.length === 0 ? 'no value' : `too few values for the ${nargout} asked for`;
    throw new LanguageError(`${name} gives ${found}: it is defined as ${signatureOf(definition)}.`);
  }
  let compiled: Compiled<Execute>;
  try {
    compiled = compileFunction(own);
  } catch (error) {
    if (own.source !== caller.run.source) blameCaller(error, own.source, name, false);
    throw error;
  }
  const { scope, parameters, body } = compiled;
  const frame = new Frame(caller.run, scope, parameters);
  frame.store(scope.slotOf('nargin'), bind(frame, parameters, given, name));
  frame.store(scope.slotOf('nargout'), nargout);
  const { statement } = caller.run;
  within(frame, name, false, () => body(frame));
  caller.run.statement = statement;
  return resultsOf(frame, definition, nargout);
}

const LONGEST_LABEL = 40;

export function callLambda(
  caller: Frame,
  { source, captured }: FunctionHandle,
  given: Arguments,
  nargout: number,
): Operands {
  const label = source.length > LONGEST_LABEL ? `${source.slice(0, LONGEST_LABEL)}…` : source;
  let compiled: Compiled<EvaluateAll>;
  try {
    compiled = compileLambda(source);
  } catch (error) {
    blameCaller(error, source, label, true);
    throw error;
  }
  const { scope, parameters, body } = compiled;
  const frame = new Frame(caller.run, scope, parameters);
  for (const [name, value] of captured) frame.set(name, value);
  bind(frame, parameters, given, label);
  const results = within(frame, label, true, () => body(frame, nargout));
  const list = listOf(results);
  if (list.length < nargout) {
    throw new LanguageError(`${label} gives too few values for the ${nargout} asked for.`);
  }
  return list.length > Math.max(nargout, 1) ? list.slice(0, Math.max(nargout, 1)) : results;
}
