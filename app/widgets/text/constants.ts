// What the text alone says about simple expressions: a number's value, or a matrix of one number.
import type { Expression } from '../../../core/language/syntax/index.ts';
import { definitionOf } from './follow.ts';
import { callOf, numeralOf, positional } from './nodes.ts';
import { Locked, type Script, type Site, attempt, inside } from './script.ts';

/** A shorthand for a larger matrix is left as it is. */
export const MOST_ENTRIES = 2500;

const FILLS = new Map([
  ['zeros', 0],
  ['eye', 0],
  ['false', 0],
  ['ones', 1],
  ['true', 1],
  ['NaN', NaN],
  ['nan', NaN],
  ['Inf', Infinity],
  ['inf', Infinity],
]);
const ARITHMETIC: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};
const SCALAR_NAMES = new Set(['pi', 'e', 'eps', 'i', 'j', 'true', 'false']);
const SCALAR_RESULTS = new Set(['norm', 'det', 'trace', 'numel', 'length', 'rank', 'slider']);
const ENTRYWISE =
  /^(sqrt|exp|log|log10|abs|a?(sin|cos|tan)[dh]?|deg2rad|rad2deg|round|floor|ceil|min|max)$/;

/** Names may be defined from one another in a chain, or in a tree that doubles at each step. */
const DEEPEST = 12;

function followed(script: Script, site: Site): Site | undefined {
  const definition = attempt(() => definitionOf(script, site));
  return definition instanceof Locked ? undefined : definition;
}

/** The value of plain arithmetic on numbers and sliders. */
export function constantOf(script: Script, start: Site, depth = 0): number | undefined {
  const site = depth < DEEPEST ? followed(script, start) : undefined;
  if (!site) return undefined;
  const { node } = site;
  const part = (inner: Expression): number | undefined =>
    constantOf(script, inside(site, inner), depth + 1);
  const call = callOf(node);
  if (call?.name === 'slider' && call.args.length > 0) return part(call.args[0].value);
  if (node.kind !== 'binary') return numeralOf(node);
  const [left, right] = [part(node.left), part(node.right)];
  return left === undefined || right === undefined
    ? undefined
    : ARITHMETIC[node.operator]?.(left, right);
}

/** Whether an expression is sure to be one number, so that its neighbours' places are known. */
export function isScalar(script: Script, start: Site, depth = 0): boolean {
  const site = depth < DEEPEST ? followed(script, start) : undefined;
  if (!site) return false;
  const { node } = site;
  const part = (inner: Expression): boolean => isScalar(script, inside(site, inner), depth + 1);
  if (node.kind === 'number' || numeralOf(node) !== undefined) return true;
  if (node.kind === 'name') return SCALAR_NAMES.has(node.name);
  if (node.kind === 'unary') return part(node.operand);
  if (node.kind === 'binary') return part(node.left) && part(node.right);
  const call = callOf(node);
  if (!call) return false;
  const indexes = attempt(() => script.defines(call.name, site)) !== false;
  if (!indexes && SCALAR_RESULTS.has(call.name)) return true;
  return (
    (indexes || ENTRYWISE.test(call.name)) && call.args.length > 0 && positional(call).every(part)
  );
}

export interface Filled {
  rows: number;
  columns: number;
  fill: number;
  /** Whether it has ones on its diagonal. */
  identity: boolean;
}

/** `zeros(4, 1)`, `eye(n)`, `NaN(1, 3)` and the like. */
export function filledOf(script: Script, site: Site): Filled | undefined {
  const call = callOf(site.node);
  const fill = call && FILLS.get(call.name);
  if (!call || fill === undefined || call.args.length > 2) return undefined;
  const sizes = call.args.map(({ value }) => constantOf(script, inside(site, value)) ?? NaN);
  const [rows = NaN, columns = rows] = sizes;
  if (![rows, columns].every((size) => Number.isInteger(size) && size > 0)) return undefined;
  return rows * columns > MOST_ENTRIES
    ? undefined
    : { rows, columns, fill, identity: call.name === 'eye' };
}
