// [a b; c d] and {a, b}.
import { concatenate } from '../operations/index.ts';
import type { Span } from '../outputs.ts';
import type { Expression } from '../syntax/tree.ts';
import { type Value, allocate, cellArray, realArray } from '../values/index.ts';
import { compileAll } from './expressions.ts';
import { located } from './faults.ts';
import type { Evaluate, EvaluateAll, Frame, Scope } from './frame.ts';
import { type Operand, box, isList, unbox } from './operand.ts';

type Literal = Expression & { kind: 'matrix' | 'cell' };

/** The matrix of these rows, if they are bare numbers and equally long. */
function fromNumbers(rows: readonly (readonly unknown[])[]): Value | undefined {
  const dims = [rows.length, rows.at(0)?.length ?? 0];
  const isRegular = (row: readonly unknown[]): row is number[] =>
    row.length === dims[1] && row.every((entry) => typeof entry === 'number');
  if (dims[1] === 0 || !rows.every(isRegular)) return undefined;
  const entries = allocate(dims);
  rows.forEach((row, i) => row.forEach((entry, j) => (entries[j * dims[0] + i] = entry)));
  return realArray(dims, entries);
}

function writtenNumber(node: Expression): number | undefined {
  if (node.kind === 'number') return node.imaginary ? undefined : node.value;
  if (node.kind !== 'unary' || node.operator !== '-') return undefined;
  const size = writtenNumber(node.operand);
  return size === undefined ? undefined : -size;
}

function evaluateRow(frame: Frame, row: readonly EvaluateAll[]): Operand[] {
  const operands: Operand[] = [];
  for (const evaluate of row) {
    const result = evaluate(frame, 1);
    if (isList(result)) for (const item of result) operands.push(item);
    else operands.push(result);
  }
  return operands;
}

function join(dimension: number, parts: readonly Value[], span: Span): Value {
  try {
    return concatenate(dimension, parts);
  } catch (error) {
    throw located(error, span);
  }
}

export function compileLiteral(node: Literal, scope: Scope): Evaluate {
  if (node.table) {
    const matrix = realArray([node.table.rows, node.table.columns], node.table.entries);
    return () => matrix;
  }
  const isCell = node.kind === 'cell';
  const constant = isCell ? undefined : fromNumbers(node.rows.map((row) => row.map(writtenNumber)));
  if (constant) return () => unbox(constant);
  const rows = node.rows.map((row) => row.map((element) => compileAll(element, scope)));
  const spans = node.rows.map((row) => ({ from: row[0].from, to: row[row.length - 1].to }));

  if (isCell) {
    return (frame) => {
      const cells = rows.map((row) => cellArray(evaluateRow(frame, row).map(box)));
      const filled = cells.filter(({ items }) => items.length > 0);
      return filled.length > 0 ? join(0, filled, node) : cellArray([], [0, 0]);
    };
  }
  return (frame) => {
    const operands = rows.map((row) => evaluateRow(frame, row));
    const joinRow = (row: Operand[], i: number): Value => join(1, row.map(box), spans[i]);
    return unbox(fromNumbers(operands) ?? join(0, operands.map(joinRow), node));
  };
}
