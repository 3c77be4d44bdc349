// Operators, each with a shortcut for real scalars.
import { binary, realPower, unary } from '../operations/index.ts';
import type { BinaryOperator, Expression, UnaryOperator } from '../syntax/tree.ts';
import type { OutputBody, Span } from '../outputs.ts';
import {
  LanguageError,
  type OperatorSite,
  type StatementInfo,
  describeValue,
  numel,
} from '../values/index.ts';
import { compileExpression } from './expressions.ts';
import { located } from './faults.ts';
import type { Evaluate, Frame, Scope } from './frame.ts';
import { type Operand, box, holds, unbox } from './operand.ts';

export class Site implements OperatorSite {
  constructor(
    private readonly frame: Frame,
    private readonly span: Span,
  ) {}

  get source(): string {
    return this.frame.scope.source.slice(this.span.from, this.span.to);
  }

  get statement(): StatementInfo {
    return this.frame.run.statement;
  }

  warn(message: string): void {
    const { run } = this.frame;
    run.transcript.warn(message, run.placeOf(this.frame, this.span));
  }

  show(output: () => OutputBody | undefined): void {
    const { run } = this.frame;
    run.transcript.add(output, run.statementSpan);
  }

  state<State>(create: () => State): State {
    return this.frame.run.state(create);
  }
}

/** The result, or `undefined` where it is not real or needs a closer look. */
function onNumbers(operator: BinaryOperator, a: number, b: number): number | boolean | undefined {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
    case '.*':
      return a * b;
    case '/':
    case './':
      return a / b;
    case '^':
    case '.^':
      return a >= 0 || Number.isInteger(b) ? realPower(a, b) : undefined;
    case '<':
      return a < b;
    case '>':
      return a > b;
    case '==':
      return a === b;
    case '<=':
      return a <= b;
    case '>=':
      return a >= b;
    case '~=':
      return a !== b;
    default:
      return undefined;
  }
}

export function applyBinary(
  frame: Frame,
  operator: BinaryOperator,
  a: Operand,
  b: Operand,
  span: Span,
): Operand {
  if (typeof a !== 'object' && typeof b !== 'object') {
    const result = onNumbers(operator, Number(a), Number(b));
    if (result !== undefined) return result;
  }
  return onValues(frame, operator, a, b, span);
}

function onValues(
  frame: Frame,
  operator: BinaryOperator,
  a: Operand,
  b: Operand,
  span: Span,
): Operand {
  try {
    return unbox(binary(operator, box(a), box(b), new Site(frame, span)));
  } catch (error) {
    throw located(error, span);
  }
}

export function compileBinary(node: Expression & { kind: 'binary' }, scope: Scope): Evaluate {
  const left = compileExpression(node.left, scope);
  const right = compileExpression(node.right, scope);
  const { operator } = node;
  return (frame) => applyBinary(frame, operator, left(frame), right(frame), node);
}

function onNumber(operator: UnaryOperator, value: number): number | boolean | undefined {
  if (operator === '~') return Number.isNaN(value) ? undefined : value === 0;
  return operator === '-' ? -value : value;
}

export function compileUnary(node: Expression & { kind: 'unary' }, scope: Scope): Evaluate {
  const operand = compileExpression(node.operand, scope);
  const { operator } = node;
  return (frame) => {
    const value = operand(frame);
    if (typeof value === 'boolean' && operator === '~') return !value;
    try {
      const quick = typeof value === 'number' ? onNumber(operator, value) : undefined;
      return quick ?? unbox(unary(operator, box(value)));
    } catch (error) {
      throw located(error, node);
    }
  };
}

/** An expression as `if` reads it. With `side`, it is an operand of && or ||. */
export function compileCondition(
  node: Expression,
  scope: Scope,
  side?: '&&' | '||',
): (frame: Frame) => boolean {
  const evaluate = compileExpression(node, scope);
  return (frame) => {
    const value = evaluate(frame);
    if (typeof value === 'boolean') return value;
    try {
      if (side && typeof value === 'object' && numel(value) > 1) {
        const advice = `Use ${side[0]} for arrays, or any or all for one answer.`;
        const found = describeValue(value);
        throw new LanguageError(`${side} needs one truth value, but this is ${found}. ${advice}`);
      }
      return holds(value);
    } catch (error) {
      throw located(error, node);
    }
  };
}

export function compileShortCircuit(
  node: Expression & { kind: 'shortCircuit' },
  scope: Scope,
): Evaluate {
  const left = compileCondition(node.left, scope, node.operator);
  const right = compileCondition(node.right, scope, node.operator);
  if (node.operator === '&&') return (frame) => left(frame) && right(frame);
  return (frame) => left(frame) || right(frame);
}
