// sdpvar(...)
import { build } from '../../conic/index.ts';
import { nearestName } from '../../methods/index.ts';
import type { Call, Returned } from '../builtin.ts';
import { type Definition, define } from '../library/declare.ts';
import { isValidName } from '../syntax/keywords.ts';
import { type Value, cellArray, isText } from '../values/index.ts';
import { expressionOf, newId, requireSize } from './expression.ts';
import { sdpvar } from './sdpvar.ts';

const triangle = (i: number, j: number): number =>
  (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);

/** For each structure: the number of the variable in entry (i, j), and its sign there. */
const STRUCTURES = new Map<string, (i: number, j: number, rows: number) => [number, number]>([
  ['full', (i, j, rows) => [j * rows + i, 1]],
  ['symmetric', (i, j) => [triangle(i, j), 1]],
  ['diagonal', (i, j) => [i, Number(i === j)]],
  ['skew', (i, j) => [triangle(i, j), Math.sign(j - i)]],
  ['toeplitz', (i, j) => [Math.abs(i - j), 1]],
  ['hankel', (i, j) => [i + j, 1]],
]);

function structureIn(call: Call, words: readonly number[]): string | undefined {
  const named = words.flatMap((key) => {
    const word = call.text(key).toLowerCase();
    if (word === 'real') return [];
    if (word === 'complex' || word === 'hermitian') {
      const advice = 'A Hermitian X + iY >= 0 is the real [X -Y; Y X] >= 0.';
      throw call.error(`Complex variables are not supported. ${advice}`, key);
    }
    const names = [...STRUCTURES.keys()];
    const structure = word === '' ? undefined : names.find((name) => name.startsWith(word));
    if (structure) return structure;
    const nearest = nearestName(word, names);
    const hint = nearest ? `Did you mean '${nearest}'?` : `The structures are ${names.join(', ')}.`;
    throw call.error(`There is no structure '${word}'. ${hint}`, key);
  });
  return named.at(0);
}

function variable(call: Call, rows: number, columns: number, given?: string): Value {
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0)) {
    throw call.error(
      `The sizes of an sdpvar must be whole numbers, but they are ${rows} and ${columns}.`,
    );
  }
  requireSize([rows, columns], Math.max(rows, columns, rows * columns));
  const structure = given ?? (rows === columns ? 'symmetric' : 'full');
  if (structure !== 'full' && rows !== columns) {
    throw call.error(`A ${structure} sdpvar must be square, but this is ${rows}×${columns}.`);
  }
  const place = STRUCTURES.get(structure) ?? (() => [0, 0]);
  let size = 0;
  const entries = build(rows, columns, (entry, i, j) => {
    const [number, sign] = place(i, j, rows);
    size = Math.max(size, number + 1);
    entry.addVariable(number, sign);
  });
  return sdpvar.wrap(expressionOf(entries, [{ id: newId(), size }]));
}

/** `sdpvar x y` makes scalars with these names. */
function assignScalars(call: Call): void {
  call.args.forEach((_, k) => {
    const name = call.text(k);
    if (!isValidName(name))
      throw call.error(`Write a matrix variable as X = sdpvar(n, m), not ${name}.`);
    call.workspace.set(name, variable(call, 1, 1));
  });
}

function run(call: Call): Returned {
  if (call.args.length === 0) return variable(call, 1, 1);
  const keys = [...call.args.keys()];
  const sizes = keys.filter((key) => !isText(call.args[key])).map((key) => call.array(key).re);
  if (sizes.length === 0) {
    assignScalars(call);
    return undefined;
  }
  if (sizes.length > 2) requireSize([1, 1, 1]);
  const structure = structureIn(
    call,
    keys.filter((key) => isText(call.args[key])),
  );
  const [rows, columns = rows] = sizes;
  if (rows.length !== columns.length)
    throw call.error('The two lists of sizes must be equally long.');
  requireSize(
    [rows.length, 1],
    rows.reduce((count, size, k) => count + size * columns[k], 0),
  );
  const variables = Array.from(rows, (size, k) => variable(call, size, columns[k], structure));
  return variables.length === 1 ? variables[0] : cellArray(variables);
}

export const variables: Definition = {
  ...define(
    "P = sdpvar(n) | X = sdpvar(n, m) | X = sdpvar(n, n, 'full')",
    'A matrix of decision variables. A square one is symmetric unless it is full, diagonal, skew, toeplitz or hankel.',
    run,
  ),
  arity: [0, Infinity],
};
