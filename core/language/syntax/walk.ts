import type { Accessor, Expression, Lambda } from './tree.ts';

export function accessorExpressions(accessors: readonly Accessor[]): Expression[] {
  return accessors.flatMap((accessor) => {
    if (accessor.kind === 'field') return [];
    return accessor.kind === 'dynamicField' ? accessor.name : accessor.args.map((arg) => arg.value);
  });
}

/** The expressions directly inside one, in the order of the text. */
function subexpressions(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'access':
      return [expression.base, ...accessorExpressions(expression.accessors)];
    case 'lambda':
      return [expression.body];
    case 'group':
      return [expression.inner];
    case 'matrix':
    case 'cell':
      return expression.table ? [] : expression.rows.flat();
    case 'unary':
      return [expression.operand];
    case 'binary':
    case 'shortCircuit':
      return [expression.left, expression.right];
    case 'range':
      return [expression.start, expression.step ?? [], expression.stop].flat();
    default:
      return [];
  }
}

/** Visits an expression and all inside it, outside in, except below one for which `enter` is false. */
export function walk(root: Expression, enter: (expression: Expression) => boolean): void {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!enter(next)) continue;
    const inner = subexpressions(next);
    for (let k = inner.length - 1; k >= 0; k--) pending.push(inner[k]);
  }
}

/** The names that an anonymous function uses, other than its parameters. */
export function freeNames({ parameters, body }: Lambda): string[] {
  const names = new Set<string>();
  walk(body, (expression) => {
    if (expression.kind === 'name' || expression.kind === 'handle') names.add(expression.name);
    if (expression.kind !== 'lambda') return true;
    for (const name of freeNames(expression)) names.add(name);
    return false;
  });
  return [...names].filter((name) => !parameters.includes(name));
}
