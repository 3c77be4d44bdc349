// Inside the evaluator a real scalar is a bare number, so that a loop allocates nothing for it.
import { LanguageError, type Value, isTrue, logical, scalar } from '../values/index.ts';
import type { Span } from '../outputs.ts';

export type Operand = Value | number | boolean;

/** What a call or an access gives: one value, or a comma-separated list such as `c{:}`. */
export type Operands = Operand | readonly Operand[];

export function isList(operands: Operands): operands is readonly Operand[] {
  return Array.isArray(operands);
}

export function listOf(operands: Operands): readonly Operand[] {
  return isList(operands) ? operands : [operands];
}

export function box(operand: Operand): Value {
  if (typeof operand === 'number') return scalar(operand);
  return typeof operand === 'boolean' ? logical(operand) : operand;
}

export function unbox(operand: Operand): Operand {
  if (typeof operand !== 'object' || operand.kind !== 'array') return operand;
  const { type, re, im } = operand;
  if (re.length !== 1 || im || type === 'char') return operand;
  return type === 'double' ? re[0] : re[0] !== 0;
}

export function single(operands: Operands, span: Span): Operand {
  if (!isList(operands)) return operands;
  if (operands.length === 1) return operands[0];
  const found = operands.length === 0 ? 'no value' : `${operands.length} values`;
  const hint = operands.length === 0 ? '' : ' Brackets around it would join them.';
  throw new LanguageError(`This gives ${found}, where one is needed.${hint}`, span);
}

export function holds(operand: Operand): boolean {
  if (typeof operand === 'boolean') return operand;
  if (typeof operand === 'number' && !Number.isNaN(operand)) return operand !== 0;
  return isTrue(box(operand));
}
