// Small questions about the syntax tree.
import type { Span } from '../../../core/language/outputs.ts';
import {
  type Argument,
  type Expression,
  type Statement,
  walk,
} from '../../../core/language/syntax/index.ts';

/** `name(args)`. The span is the whole call. */
export interface Call extends Span {
  name: string;
  args: Argument[];
  node: Expression;
}

export const contains = (outer: Span, inner: Span): boolean =>
  outer.from <= inner.from && inner.to <= outer.to;

/** The entries of a long literal of numbers, which are costly to list. Any other node has 0. */
export const bulkOf = (node: Expression): number =>
  node.kind === 'matrix' && node.table ? node.table.rows * node.table.columns : 0;

export function callOf(node: Expression): Call | undefined {
  if (node.kind !== 'access' || node.base.kind !== 'name') return undefined;
  const [first] = node.accessors;
  if (node.accessors.length !== 1 || first.kind !== 'parens') return undefined;
  return { name: node.base.name, args: first.args, node, from: node.from, to: node.to };
}

export function namedArgument(call: Call, name: string): Argument | undefined {
  return call.args.find((argument) => argument.name?.name === name);
}

export function positional(call: Call): Expression[] {
  return call.args.filter((argument) => !argument.name).map((argument) => argument.value);
}

/** The value of a number as it is typed: digits, `NaN` or `Inf`, with or without a sign. */
export function numeralOf(node: Expression): number | undefined {
  if (node.kind === 'number') return node.imaginary ? undefined : node.value;
  if (node.kind === 'name') {
    if (node.name === 'NaN' || node.name === 'nan') return NaN;
    return node.name === 'Inf' || node.name === 'inf' ? Infinity : undefined;
  }
  if (node.kind !== 'unary' || (node.operator !== '-' && node.operator !== '+')) return undefined;
  const size = numeralOf(node.operand);
  return size !== undefined && node.operator === '-' ? -size : size;
}

/** The statements in the blocks of a statement. A function's body is another scope. */
function innerStatements(statement: Statement): Statement[] {
  switch (statement.kind) {
    case 'if':
      return [...statement.branches.flatMap(({ body }) => body), ...statement.otherwise];
    case 'switch':
      return [...statement.cases.flatMap(({ body }) => body), ...statement.otherwise];
    case 'try':
      return [...statement.body, ...statement.handler];
    case 'for':
    case 'while':
    case 'until':
      return statement.body;
    default:
      return [];
  }
}

export function allStatements(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [
    statement,
    ...allStatements(innerStatements(statement)),
  ]);
}

/** Every call, outer ones first, in the order of the text. */
export function allCalls(statements: readonly Statement[]): Call[] {
  const calls: Call[] = [];
  const visit = (node: Expression): boolean => {
    const call = callOf(node);
    if (call) calls.push(call);
    return true;
  };
  for (const statement of allStatements(statements)) {
    if ('value' in statement) walk(statement.value, visit);
  }
  return calls;
}
