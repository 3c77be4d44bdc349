// Turns statements into closures.
import type { Assignment, Expression, Statement } from '../syntax/tree.ts';
import {
  LanguageError,
  LimitError,
  type Value,
  describeValue,
  isText,
  struct,
  text,
} from '../values/index.ts';
import { compileAssignment } from './assignment.ts';
import { callNamed } from './calls.ts';
import { compileAll, compileExpression } from './expressions.ts';
import { located } from './faults.ts';
import type { Frame, Scope } from './frame.ts';
import { compileFor, compileWhile } from './loops.ts';
import { type Operands, box, listOf } from './operand.ts';
import { compileCondition } from './operators.ts';

type Jump = 'break' | 'continue' | 'return' | undefined;

/** A compiled statement. It says how control leaves it, if not by its end. */
export type Execute = (frame: Frame) => Jump;

const CONTROLS = ['slider', 'select', 'toggle'];

/** A control shows its own value. */
function isControl(node: Expression, frame: Frame): boolean {
  if (node.kind !== 'access' || node.base.kind !== 'name' || !frame.isInCell) return false;
  const { name } = node.base;
  return CONTROLS.includes(name) && !frame.get(name) && !frame.run.functions.has(name);
}

function compileAssignmentStatement(node: Assignment, scope: Scope): Execute {
  const assign = compileAssignment(node, scope);
  const shown = node.silent ? [] : [...new Set(node.targets.map(({ name }) => name))];
  return (frame) => {
    assign(frame);
    if (shown.length === 0 || isControl(node.value, frame)) return undefined;
    for (const name of shown) {
      const value = frame.get(name);
      if (value) frame.run.display(value, name);
    }
    return undefined;
  };
}

function answer(frame: Frame, results: Operands, silent: boolean): undefined {
  for (const result of listOf(results)) {
    frame.store(frame.scope.slotOf('ans'), result);
    if (!silent) frame.run.display(box(result));
  }
}

function compileExpressionStatement(
  node: Statement & { kind: 'expression' },
  scope: Scope,
): Execute {
  const { value, silent } = node;
  const evaluate = compileAll(value, scope);
  const name = value.kind === 'name' ? value.name : undefined;
  return (frame) => {
    const variable = name === undefined ? undefined : frame.get(name);
    if (!variable) answer(frame, evaluate(frame, 0), silent || isControl(value, frame));
    else if (!silent) frame.run.display(variable, name);
    return undefined;
  };
}

function compileCommand(node: Statement & { kind: 'command' }): Execute {
  const { name } = node.name;
  const given = { values: node.words.map(text) };
  return (frame) => {
    if (frame.get(name)) {
      const hint = `An operator or a comma is missing before ${node.words[0]}.`;
      throw new LanguageError(`${name} is a variable, not a command. ${hint}`);
    }
    answer(frame, callNamed(frame, name, given, 0, node), node.silent);
    return undefined;
  };
}

function compileIf(node: Statement & { kind: 'if' }, scope: Scope, inLoop: boolean): Execute {
  const branches = node.branches.map(({ condition, body }) => ({
    applies: compileCondition(condition, scope),
    execute: compileBlock(body, scope, inLoop),
  }));
  const otherwise = compileBlock(node.otherwise, scope, inLoop);
  return (frame) => {
    for (const { applies, execute } of branches) if (applies(frame)) return execute(frame);
    return otherwise(frame);
  };
}

function matches(subject: Value, match: Value): boolean {
  if (match.kind === 'cell') return match.items.some((item) => matches(subject, item));
  if (subject.kind !== 'array' || match.kind !== 'array') {
    const found = describeValue(subject.kind === 'array' ? match : subject);
    throw new LanguageError(`switch compares numbers or text, not ${found}.`);
  }
  if (isText(subject) !== isText(match) || subject.re.length !== match.re.length) return false;
  return subject.re.every((x, k) => x === match.re[k] && subject.im?.[k] === match.im?.[k]);
}

function compileSwitch(
  node: Statement & { kind: 'switch' },
  scope: Scope,
  inLoop: boolean,
): Execute {
  const evaluate = compileExpression(node.subject, scope);
  const cases = node.cases.map(({ match, body }) => ({
    match: compileExpression(match, scope),
    execute: compileBlock(body, scope, inLoop),
  }));
  const otherwise = compileBlock(node.otherwise, scope, inLoop);
  return (frame) => {
    const subject = box(evaluate(frame));
    const chosen = cases.find(({ match }) => matches(subject, box(match(frame))));
    return (chosen?.execute ?? otherwise)(frame);
  };
}

function compileTry(node: Statement & { kind: 'try' }, scope: Scope, inLoop: boolean): Execute {
  const body = compileBlock(node.body, scope, inLoop);
  const handler = compileBlock(node.handler, scope, inLoop);
  return (frame) => {
    try {
      return body(frame);
    } catch (error) {
      if (error instanceof LimitError || frame.run.request) throw error;
      const { message, identifier } = located(error, node);
      if (node.caught) frame.set(node.caught.name, struct({ message, identifier }));
      return handler(frame);
    }
  };
}

function compileStatement(node: Statement, scope: Scope, inLoop: boolean): Execute {
  switch (node.kind) {
    case 'assignment':
      return compileAssignmentStatement(node, scope);
    case 'expression':
      return compileExpressionStatement(node, scope);
    case 'command':
      return compileCommand(node);
    case 'if':
      return compileIf(node, scope, inLoop);
    case 'switch':
      return compileSwitch(node, scope, inLoop);
    case 'for':
      return compileFor(node, scope);
    case 'while':
    case 'until':
      return compileWhile(node, scope);
    case 'try':
      return compileTry(node, scope, inLoop);
    case 'function':
      return () => undefined;
    default: {
      const { kind } = node;
      if (kind !== 'return' && !inLoop) throw new LanguageError(`${kind} belongs inside a loop.`);
      return () => kind;
    }
  }
}

export function compileBlock(nodes: readonly Statement[], scope: Scope, inLoop = false): Execute {
  const executors = nodes.map((node) => {
    try {
      return compileStatement(node, scope, inLoop);
    } catch (error) {
      throw located(error, node);
    }
  });
  const places = nodes.map((node) => {
    const target = node.kind === 'assignment' ? node.targets[0] : undefined;
    const name = target && scope.source.slice(target.from, target.to);
    return { from: node.from, to: node.to, name, silent: !('silent' in node) || node.silent };
  });
  return (frame) => {
    let k = 0;
    try {
      for (; k < executors.length; k++) {
        if (frame.isInCell) frame.run.statement = places[k];
        const jump = executors[k](frame);
        if (jump) return jump;
      }
    } catch (error) {
      throw located(error, nodes[k]);
    }
    return undefined;
  };
}
