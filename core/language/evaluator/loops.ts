import { COLON, index, rangeEntry, rangeLength } from '../operations/index.ts';
import type { Statement } from '../syntax/tree.ts';
import { EMPTY, dimsOf, isCollection, numel, scalar } from '../values/index.ts';
import { compileExpression, compileRangeParts } from './expressions.ts';
import type { Frame, Scope } from './frame.ts';
import { type Operand, unbox } from './operand.ts';
import { compileCondition } from './operators.ts';
import { type Execute, compileBlock } from './statements.ts';

interface Sequence {
  length: number;
  at: (k: number) => Operand;
}

function columnsOf(value: Operand): Sequence {
  if (typeof value !== 'object' || !isCollection(value)) return { length: 1, at: () => value };
  const [rows] = dimsOf(value);
  if (rows === 1 && value.kind === 'array' && value.type === 'double' && !value.im) {
    return { length: value.re.length, at: (k) => value.re[k] };
  }
  const length = rows === 0 ? 0 : numel(value) / rows;
  return { length, at: (k) => unbox(index(value, [COLON, scalar(k + 1)])) };
}

/** A range is never built, so `for k = 1:Inf` works. */
function compileSequence(
  { values }: Statement & { kind: 'for' },
  scope: Scope,
): (frame: Frame) => Sequence {
  const node = values.kind === 'group' ? values.inner : values;
  if (node.kind !== 'range') {
    const evaluate = compileExpression(node, scope);
    return (frame) => columnsOf(evaluate(frame));
  }
  const evaluate = compileRangeParts(node, scope);
  return (frame) => {
    const { start, step, stop, isText } = evaluate(frame);
    const entry = (k: number): number => rangeEntry(start, step, stop, k);
    return {
      length: rangeLength(start, step, stop),
      at: isText ? (k) => scalar(entry(k), 'char') : entry,
    };
  };
}

export function compileFor(node: Statement & { kind: 'for' }, scope: Scope): Execute {
  const sequenceIn = compileSequence(node, scope);
  const slot = scope.slotOf(node.variable.name);
  const body = compileBlock(node.body, scope, true);
  return (frame) => {
    const { length, at } = sequenceIn(frame);
    if (length === 0) frame.store(slot, EMPTY);
    for (let k = 0; k < length; k++) {
      frame.store(slot, at(k));
      const jump = body(frame);
      if (jump === 'break') break;
      if (jump === 'return') return jump;
      frame.run.step();
    }
    return undefined;
  };
}

export function compileWhile(node: Statement & { kind: 'while' | 'until' }, scope: Scope): Execute {
  const condition = compileCondition(node.condition, scope);
  const body = compileBlock(node.body, scope, true);
  const isWhile = node.kind === 'while';
  return (frame) => {
    for (let going = !isWhile || condition(frame); going; going = condition(frame) === isWhile) {
      const jump = body(frame);
      if (jump === 'break') break;
      if (jump === 'return') return jump;
      frame.run.step();
    }
    return undefined;
  };
}
