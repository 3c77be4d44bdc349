// Reads an expression as a matrix whose entries each say where in the text they can be written.
import type { Assignment, Expression } from '../../../core/language/syntax/index.ts';
import type { CellEdit } from '../../host.ts';
import { type Filled, MOST_ENTRIES, constantOf, filledOf, isScalar } from './constants.ts';
import { computed, follow } from './follow.ts';
import { type Call, bulkOf, callOf, numeralOf } from './nodes.ts';
import { columnAt, matrixText, numeral, tabulate, tidy, transposed } from './numerals.ts';
import { Locked, type Script, type Site, attempt, inside, replace, textOf } from './script.ts';

/** A number in the text. The entry is `sign` times that number. */
export interface Written {
  kind: 'written';
  value: number;
  sign: number;
  site: Site;
  /** The slider whose value it is. */
  slider?: Site<Call>;
}

/** An entry of a shorthand such as `zeros(4, 1)`, which has to be spelt out to be changed. */
export interface Implied {
  kind: 'implied';
  value: number;
  spellOut: () => CellEdit;
}

/** `site` is its expression, if it has one of its own. */
export interface Computed {
  kind: 'locked';
  why: Locked;
  site?: Site;
  sign?: number;
}

export type Entry = Written | Implied | Computed;
export type Literal = Entry[][];

/** Concatenations of names may double in size at each step. */
const DEEPEST = 10;
const LARGEST = 4 * MOST_ENTRIES;
const TOO_LARGE = 'It is too large to be edited by hand.';

function negated(entry: Entry): Entry {
  if (entry.kind === 'locked') return { ...entry, sign: -(entry.sign ?? 1) };
  const value = -entry.value;
  return entry.kind === 'written' ? { ...entry, value, sign: -entry.sign } : { ...entry, value };
}

function spelt(site: Site, rows: string[][]): CellEdit {
  return replace(site, matrixText(rows, columnAt(site.cell.text, site.node.from)));
}

function readFilled(site: Site, { rows, columns, fill, identity }: Filled, factor = 1): Literal {
  const valueAt = (i: number, j: number): number => tidy(factor * (identity && i === j ? 1 : fill));
  const spellOut = (): CellEdit =>
    identity && rows === columns && rows > 1
      ? replace(site, `diag(${matrixText(tabulate(1, rows, () => numeral(factor)))})`)
      : spelt(
          site,
          tabulate(rows, columns, (i, j) => numeral(valueAt(i, j))),
        );
  return tabulate(rows, columns, (i, j) => ({ kind: 'implied', value: valueAt(i, j), spellOut }));
}

/** `0.1*eye(4)` is a shorthand. In `s*eye(4)` or `s*ones(1, 4)`, the name is spread over the entries. */
function readScaled(
  script: Script,
  site: Site,
  factor: Site,
  matrix: Site,
  depth: number,
): Literal {
  const filled = filledOf(script, matrix);
  if (!filled || !(filled.identity || filled.fill === 1) || !isScalar(script, factor))
    throw computed(site);
  const typed = numeralOf(factor.node);
  if (typed !== undefined) return readFilled(site, filled, typed);
  const [[spread]] = readLiteral(script, factor, depth);
  const zero: Entry = { kind: 'locked', why: computed(site) };
  return tabulate(filled.rows, filled.columns, (i, j) =>
    filled.identity && i !== j ? zero : spread,
  );
}

function readDiagonal(script: Script, site: Site, vector: Site, depth: number): Literal {
  const literal = readLiteral(script, vector, depth);
  const entries = literal.flat();
  const size = entries.length;
  if ((literal.length !== 1 && literal.length !== size) || size ** 2 > MOST_ENTRIES)
    throw computed(site);
  const typed = vector.node.kind === 'matrix' ? vector.node.rows.flat() : [];
  const texts = entries.map((_, k) =>
    typed.length === size ? textOf(inside(site, typed[k])) : `${textOf(vector)}(${k + 1})`,
  );
  const spellOut = (): CellEdit =>
    spelt(
      site,
      tabulate(size, size, (i, j) => (i === j ? texts[i] : '0')),
    );
  // Spelling out `diag(v)` would part the matrix from v, so its zeros stay.
  const zero: Entry =
    typed.length === size
      ? { kind: 'implied', value: 0, spellOut }
      : { kind: 'locked', why: computed(site) };
  return tabulate(size, size, (i, j) => (i === j ? entries[i] : zero));
}

function readBlocks(script: Script, site: Site, rows: Expression[][], depth: number): Literal {
  let count = 0;
  const read = (node: Expression): Literal => {
    const block = readLiteral(script, inside(site, node), depth);
    count += block.length * (block.at(0)?.length ?? 0);
    if (count > LARGEST) throw new Locked(TOO_LARGE, site);
    return block;
  };
  const literal = rows.flatMap((row) => {
    const blocks = row.map(read).filter((block) => block.length > 0);
    if (blocks.some((block) => block.length !== blocks[0].length)) throw computed(site);
    return (blocks.at(0) ?? []).map((_, i) => blocks.flatMap((block) => block[i]));
  });
  if (literal.some((row) => row.length !== literal[0].length)) throw computed(site);
  return literal;
}

/** The zero-based positions that an index such as `2`, `3:N` or `:` picks out of `count`. */
function positionsOf(script: Script, site: Site, count: number): number[] {
  const { node } = site;
  const at = (end: Expression): number =>
    (end.kind === 'end' ? count : constantOf(script, inside(site, end))) ?? NaN;
  let [first, last] = [1, count];
  if (node.kind === 'range')
    [first, last] = node.step ? [NaN, NaN] : [at(node.start), at(node.stop)];
  else if (node.kind !== 'colon') first = last = at(node);
  if (!(Number.isInteger(first) && first >= 1 && last <= count)) throw computed(site);
  return Array.from({ length: last - first + 1 }, (_, k) => first + k - 1);
}

/** Applies `x(2) = 0.5` or `X(3:N, 1) = wall`. */
function patched(
  script: Script,
  literal: Literal,
  patch: Site<Assignment>,
  depth: number,
): Literal {
  const index = patch.node.targets[0].accessors.at(-1);
  const args = index?.kind === 'parens' ? index.args.map(({ value }) => inside(patch, value)) : [];
  const value = inside(patch, patch.node.value);
  const [rows, columns] = [literal.length, literal.at(0)?.length ?? 0];
  const counts = args.length === 1 ? [rows * columns] : [rows, columns];
  if (args.length !== counts.length || !isScalar(script, value)) throw computed(patch);
  const picked = attempt(() => args.map((arg, k) => new Set(positionsOf(script, arg, counts[k]))));
  if (picked instanceof Locked) throw computed(patch);
  const [[entry]] = readLiteral(script, value, depth);
  const hit = (i: number, j: number): boolean =>
    picked.length === 1 ? picked[0].has(i + j * rows) : picked[0].has(i) && picked[1].has(j);
  return tabulate(rows, columns, (i, j) => (hit(i, j) ? entry : literal[i][j]));
}

function readExpression(script: Script, site: Site, depth: number): Literal {
  const { node } = site;
  const read = (inner: Expression): Literal => readLiteral(script, inside(site, inner), depth);
  const value = numeralOf(node);
  if (value !== undefined) return [[{ kind: 'written', value, sign: 1, site }]];
  if (bulkOf(node) > LARGEST) throw new Locked(TOO_LARGE, site);
  if (node.kind === 'matrix') return readBlocks(script, site, node.rows, depth);
  if (node.kind === 'unary' && node.operator !== '~') {
    if (node.operator === '-') return read(node.operand).map((row) => row.map(negated));
    return node.operator === '+' ? read(node.operand) : transposed(read(node.operand));
  }
  if (node.kind === 'binary' && node.operator === '*') {
    const [left, right] = [inside(site, node.left), inside(site, node.right)];
    const sides = filledOf(script, left) ? [right, left] : [left, right];
    return readScaled(script, site, sides[0], sides[1], depth);
  }
  const filled = filledOf(script, site);
  if (filled) return readFilled(site, filled);
  const call = callOf(node);
  const first = call?.args.at(0)?.value;
  if (!call || !first) throw computed(site);
  if (call.name === 'diag' && call.args.length === 1)
    return readDiagonal(script, site, inside(site, first), depth);
  if (call.name === 'logical') return read(first);
  if (call.name === 'select') throw new Locked('It is chosen from a list.', site);
  if (call.name !== 'slider') throw computed(site);
  // The slider replaces its first argument when it moves, whatever that is, and so does a handle.
  const start = inside(site, first);
  const slider = inside(site, call);
  return [
    [{ kind: 'written', value: constantOf(script, start) ?? NaN, sign: 1, site: start, slider }],
  ];
}

/** Throws `Locked` if not even the size is known. A computed number is one locked entry. */
export function readLiteral(script: Script, start: Site, depth = 0): Literal {
  const literal = attempt(() => {
    if (depth > DEEPEST) throw computed(start);
    const { site, patches } = follow(script, start);
    const whole =
      patches.length > 0
        ? readLiteral(script, site, depth + 1)
        : readExpression(script, site, depth + 1);
    return patches.reduce((before, patch) => patched(script, before, patch, depth + 1), whole);
  });
  if (!(literal instanceof Locked)) return literal;
  if (isScalar(script, start)) return [[{ kind: 'locked', why: literal, site: start }]];
  throw literal;
}

/** One number stands for every entry, and a vector is indexed along its length. */
export function entryAt(
  literal: Literal,
  [i = 0, j]: readonly (number | undefined)[] = [],
): Entry | undefined {
  const entries = literal.flat();
  if (entries.length === 1) return entries[0];
  const isVector = literal.length === 1 || literal.length === entries.length;
  if (j === undefined) return isVector ? entries.at(i) : undefined;
  if (isVector && (i === 0 || j === 0)) return entries.at(i + j);
  return literal.length === 1 ? entries.at(j) : literal.at(i)?.at(j);
}
