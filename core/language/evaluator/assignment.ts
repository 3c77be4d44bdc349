import { UNSET, asStruct, extentsOf, namedPositions } from '../operations/index.ts';
import type { Assignment, Expression, Target } from '../syntax/tree.ts';
import { accessorExpressions, walk } from '../syntax/walk.ts';
import { EMPTY, LanguageError, type Value, dimsOf, numel } from '../values/index.ts';
import { compileStep, subscriptsOf } from './access.ts';
import { usesEnd } from './arguments.ts';
import { compileAll, compileExpression } from './expressions.ts';
import { located } from './faults.ts';
import type { Frame, Scope } from './frame.ts';
import { type Operand, box, listOf, unbox } from './operand.ts';
import { applyBinary } from './operators.ts';
import { Ownership } from './ownership.ts';
import { type Key, overwrite } from './shortcuts.ts';
import { DELETION, partAt, update } from './update.ts';

/** A compiled target. Its subscripts are all evaluated before anything is changed. */
class Destination {
  readonly slot: number;
  private readonly steps;
  private readonly hasEnd: boolean;

  /** `amends` if the statement needs the variable's old value, so that it cannot be a new filling. */
  constructor(
    readonly target: Target,
    scope: Scope,
    private readonly amends: boolean,
  ) {
    this.slot = scope.slotOf(target.name);
    this.steps = target.accessors.map((accessor) => compileStep(accessor, target.from, scope));
    this.hasEnd = accessorExpressions(target.accessors).some(usesEnd);
  }

  private whole(frame: Frame): Value {
    if (!this.amends && frame.forgotten?.has(this.slot)) return UNSET;
    return box(frame.values[this.slot] ?? UNSET);
  }

  path(frame: Frame): Key[] {
    const path: Key[] = [];
    try {
      for (const step of this.steps) {
        if (step.kind === 'field') path.push({ kind: 'field', name: step.evaluate(frame) });
        else {
          const subject = this.hasEnd ? path.reduce(partAt, this.whole(frame)) : undefined;
          path.push({ kind: step.kind, subscripts: subscriptsOf(step.evaluate(frame, subject)) });
        }
      }
    } catch (error) {
      throw located(error, this.target);
    }
    return path;
  }

  /** Between brackets, `c{1:3}` and the `s.x` of a struct array stand for several targets. */
  paths(frame: Frame): Key[][] {
    const path = this.path(frame);
    const last = path.at(-1);
    if (!last || last.kind === 'parens') return [path];
    const before = path.slice(0, -1);
    const subject = before.reduce(partAt, this.whole(frame));
    if (last.kind === 'field') {
      const count = asStruct(subject) ? numel(subject) : 1;
      if (count === 1 || before.at(-1)?.kind === 'parens') return [path];
      const element = (k: number): Key => ({ kind: 'parens', subscripts: [k + 1] });
      return Array.from({ length: count }, (_, k) => [...before, element(k), last]);
    }
    const extents = extentsOf(dimsOf(subject), last.subscripts.length);
    const places = last.subscripts.reduce<number[][]>(
      (heads, subscript, k) =>
        [...namedPositions(box(subscript), extents[k])].flatMap((position) =>
          heads.map((head) => [...head, position + 1]),
        ),
      [[]],
    );
    return places.map((subscripts) => [...before, { kind: 'braces', subscripts }]);
  }

  store(frame: Frame, path: readonly Key[], value: Operand | typeof DELETION): void {
    const { slot } = this;
    if (path.length === 0) {
      frame.store(slot, value === DELETION ? EMPTY : value);
      return;
    }
    const whole = this.whole(frame);
    const owned = frame.owned[slot] ?? new Ownership();
    if (path.length === 1 && value !== DELETION && owned.whole === whole) {
      if (overwrite(whole, path[0], value)) return;
    }
    try {
      owned.whole = update(whole, path, value, owned);
    } catch (error) {
      throw located(error, this.target);
    }
    frame.store(slot, unbox(owned.whole));
    frame.owned[slot] = owned;
  }
}

function isBlankLiteral(node: Expression): boolean {
  return (
    (node.kind === 'matrix' && !node.table && node.rows.length === 0) ||
    (node.kind === 'text' && !node.value)
  );
}

/** Whether every run of the statement reads this name. */
function surelyReads({ value, targets }: Assignment, name: string): boolean {
  const roots = [value, ...targets.flatMap(({ accessors }) => accessorExpressions(accessors))];
  let found = false;
  const visit = (expression: Expression): boolean => {
    found ||= expression.kind === 'name' && expression.name === name;
    if (expression.kind === 'shortCircuit') roots.push(expression.left);
    return expression.kind !== 'shortCircuit' && expression.kind !== 'lambda';
  };
  for (const expression of roots) walk(expression, visit);
  return found;
}

function compileSingle(node: Assignment, scope: Scope): (frame: Frame) => void {
  const { operator, value } = node;
  const [target] = node.targets;
  const { name, accessors, from, to } = target;
  let evaluate = compileExpression(value, scope);
  if (operator) {
    const base = { kind: 'name', name, from, to: from + name.length } as const;
    const old = compileExpression({ kind: 'access', base, accessors, from, to }, scope);
    const change = evaluate;
    evaluate = (frame) => applyBinary(frame, operator, old(frame), change(frame), node);
  }
  const deletes = !operator && isBlankLiteral(value) && accessors.at(-1)?.kind === 'parens';
  const amends = deletes || Boolean(operator) || (accessors.length > 0 && surelyReads(node, name));
  const destination = new Destination(target, scope, amends);
  const { slot } = destination;
  if (accessors.length === 0) return (frame) => frame.store(slot, evaluate(frame));

  return (frame) => {
    const operand = deletes ? DELETION : evaluate(frame);
    destination.store(frame, destination.path(frame), operand);
  };
}

function compileMultiple(node: Assignment, scope: Scope): (frame: Frame) => void {
  const destinations = node.targets.map(
    (target) => new Destination(target, scope, surelyReads(node, target.name)),
  );
  const evaluate = compileAll(node.value, scope);
  return (frame) => {
    const places = destinations.flatMap((destination) =>
      destination.paths(frame).map((path) => ({ destination, path })),
    );
    const values = listOf(evaluate(frame, places.length));
    if (values.length < places.length) {
      const found = `${values.length} ${values.length === 1 ? 'value' : 'values'}`;
      const message = `This gives ${found}, but ${places.length} are asked for.`;
      throw located(new LanguageError(message), node.value);
    }
    places.forEach(({ destination, path }, k) => {
      if (destination.target.name !== '~') destination.store(frame, path, values[k]);
    });
  };
}

export function compileAssignment(node: Assignment, scope: Scope): (frame: Frame) => void {
  const isBracketed = node.targets[0].from !== node.from;
  return isBracketed ? compileMultiple(node, scope) : compileSingle(node, scope);
}
