// Turns an expression into a closure, once, so that a loop does not walk the tree on every pass.
// No text ever becomes JavaScript.
import { COLON, extentsOf, range } from '../operations/index.ts';
import type { Expression, Lambda } from '../syntax/tree.ts';
import { freeNames } from '../syntax/walk.ts';
import {
  LanguageError,
  type Value,
  asCodes,
  complexScalar,
  dimsOf,
  isText,
  numel,
  quotedText,
  realArray,
  text,
  toNumber,
} from '../values/index.ts';
import { compileAccess, compileNameAccess } from './access.ts';
import { located } from './faults.ts';
import type { Evaluate, EvaluateAll, Frame, Scope } from './frame.ts';
import { compileLiteral } from './literals.ts';
import { type Operand, box, single, unbox } from './operand.ts';
import { compileBinary, compileShortCircuit, compileUnary } from './operators.ts';

type Range = Expression & { kind: 'range' };

export interface RangeParts {
  start: number;
  step: number;
  stop: number;
  isText: boolean;
}

export function compileRangeParts(node: Range, scope: Scope): (frame: Frame) => RangeParts {
  const [start, stop] = [compileExpression(node.start, scope), compileExpression(node.stop, scope)];
  const step = node.step && compileExpression(node.step, scope);
  const numberOf = (operand: Operand, at: Expression): number => {
    if (typeof operand !== 'object') return Number(operand);
    try {
      return toNumber(asCodes(operand), 'Each part of a range');
    } catch (error) {
      throw located(error, at);
    }
  };
  return (frame) => {
    const parts = [start(frame), step ? step(frame) : 1, stop(frame)];
    if (parts.some((part) => typeof part === 'object' && numel(part) === 0)) {
      return { start: 1, step: 1, stop: 0, isText: false };
    }
    return {
      start: numberOf(parts[0], node.start),
      step: numberOf(parts[1], node.step ?? node),
      stop: numberOf(parts[2], node.stop),
      isText: typeof parts[0] === 'object' && isText(parts[0]),
    };
  };
}

function compileRange(node: Range, scope: Scope): Evaluate {
  const evaluate = compileRangeParts(node, scope);
  return (frame) => {
    const parts = evaluate(frame);
    try {
      const row = range(parts.start, parts.step, parts.stop);
      return parts.isText ? realArray(row.dims, row.re, 'char') : unbox(row);
    } catch (error) {
      throw located(error, node);
    }
  };
}

function compileLambda(node: Lambda, scope: Scope): Evaluate {
  const source = scope.source.slice(node.from, node.to).replace(/^@[^(]+/, '@');
  const names = freeNames(node);
  return (frame) => {
    const captured = new Map<string, Value>();
    for (const name of names) {
      const value = frame.get(name);
      if (value) captured.set(name, value);
    }
    return { kind: 'function', source, captured };
  };
}

function compileEnd(node: Expression): Evaluate {
  return ({ indexing }) => {
    if (!indexing) {
      const message = 'end has a value only in the index of a variable, as in x(end).';
      throw located(new LanguageError(message), node);
    }
    return extentsOf(dimsOf(box(indexing.subject)), indexing.count)[indexing.position];
  };
}

function constant(value: Operand): Evaluate {
  return () => value;
}

/** With `borrowed`, whoever takes the value promises not to keep it. */
export function compileAll(node: Expression, scope: Scope, borrowed = false): EvaluateAll {
  if (node.kind === 'access') return compileAccess(node, scope, borrowed);
  if (node.kind !== 'name') return compileExpression(node, scope);
  const slot = scope.slotOf(node.name);
  const general = compileNameAccess(node, [], scope, borrowed);
  return (frame, nargout) => {
    const value = frame.values[slot];
    return typeof value === 'number' ? value : general(frame, nargout);
  };
}

export function compileExpression(node: Expression, scope: Scope): Evaluate {
  switch (node.kind) {
    case 'name': {
      const slot = scope.slotOf(node.name);
      const general = compileNameAccess(node, [], scope, false);
      return (frame) => {
        const value = frame.values[slot];
        return typeof value === 'number' ? value : single(general(frame, 1), node);
      };
    }
    case 'access': {
      const evaluate = compileAccess(node, scope, false);
      return (frame) => single(evaluate(frame, 1), node);
    }
    case 'number':
      return constant(node.imaginary ? unbox(complexScalar(0, node.value)) : node.value);
    case 'text':
      return constant(node.quoted ? quotedText(node.value) : text(node.value));
    case 'colon':
      return constant(COLON);
    case 'handle':
      return constant({ kind: 'function', source: `@${node.name}`, captured: new Map() });
    case 'end':
      return compileEnd(node);
    case 'group':
      return compileExpression(node.inner, scope);
    case 'matrix':
    case 'cell':
      return compileLiteral(node, scope);
    case 'unary':
      return compileUnary(node, scope);
    case 'binary':
      return compileBinary(node, scope);
    case 'shortCircuit':
      return compileShortCircuit(node, scope);
    case 'range':
      return compileRange(node, scope);
    case 'lambda':
      return compileLambda(node, scope);
  }
}
