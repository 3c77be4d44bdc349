// The arguments of a call, which are also the subscripts of an indexing.
import type { Span } from '../outputs.ts';
import type { Argument, Expression } from '../syntax/tree.ts';
import { walk } from '../syntax/walk.ts';
import { LanguageError } from '../values/index.ts';
import { compileAll, compileExpression } from './expressions.ts';
import type { Frame, Scope } from './frame.ts';
import { type Operand, isList } from './operand.ts';

export interface NamedArgument {
  name: string;
  value: Operand;
  span: Span;
}

export interface Arguments {
  values: readonly Operand[];
  /** Of each value, if the call was written out. */
  spans?: readonly Span[];
  named?: readonly NamedArgument[];
}

/** `subject` is the value being indexed, if this is no call. */
export type EvaluateArguments = (frame: Frame, subject?: Operand) => Arguments;

export function usesEnd(expression: Expression): boolean {
  let found = false;
  walk(expression, ({ kind }) => {
    found ||= kind === 'end';
    return !found && kind !== 'lambda';
  });
  return found;
}

function compileNamed(args: readonly Argument[], scope: Scope): (frame: Frame) => NamedArgument[] {
  const seen = new Set<string>();
  const compiled = args.map(({ name: written, value, from, to }) => {
    const span = { from, to };
    if (!written) {
      throw new LanguageError('An argument without a name cannot follow one with a name.', span);
    }
    const { name } = written;
    if (seen.has(name)) throw new LanguageError(`${name} is given twice.`, span);
    seen.add(name);
    return { name, span, evaluate: compileExpression(value, scope) };
  });
  return (frame) =>
    compiled.map(({ name, span, evaluate }) => ({ name, span, value: evaluate(frame) }));
}

/** With `borrowed`, the callee promises to keep no argument, so variables stay unshared. */
export function compileArguments(
  args: readonly Argument[],
  scope: Scope,
  borrowed = false,
): EvaluateArguments {
  const firstNamed = args.findIndex(({ name }) => name);
  const positional = firstNamed < 0 ? args : args.slice(0, firstNamed);
  const evaluateNamed = firstNamed < 0 ? undefined : compileNamed(args.slice(firstNamed), scope);
  const evaluators = positional.map(({ value }) => compileAll(value, scope, borrowed));
  const hasEnd = positional.some(({ value }) => usesEnd(value));
  const count = positional.length;

  const evaluate = (frame: Frame, subject?: Operand): Arguments => {
    const values: Operand[] = [];
    let spans: readonly Span[] = positional;
    for (let position = 0; position < count; position++) {
      if (subject !== undefined) frame.indexing = { subject, position, count };
      const result = evaluators[position](frame, 1);
      if (isList(result)) {
        const done = values.length;
        const repeated = result.map(() => positional[position]);
        spans = spans.slice(0, done).concat(repeated, positional.slice(position + 1));
        for (const item of result) values.push(item);
      } else values.push(result);
    }
    return { values, spans, named: evaluateNamed?.(frame) };
  };
  if (!hasEnd) return (frame) => evaluate(frame);
  return (frame, subject) => {
    const outer = frame.indexing;
    try {
      return evaluate(frame, subject);
    } finally {
      frame.indexing = outer;
    }
  };
}
