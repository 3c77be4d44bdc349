// A matrix that is affine in decision variables, and in functions of them such as norms.
import { Affine, build } from '../../conic/index.ts';
import { LIMITS } from '../../limits.ts';
import type { Matrix } from '../../linalg/index.ts';
import {
  type Dims,
  LanguageError,
  LimitError,
  type NumericArray,
  type Value,
  allocate,
  countOf,
  realArray,
  showDims,
  toArray,
} from '../values/index.ts';
import type { AtomName } from './atoms.ts';

/** A function of an expression. Each row of the argument gives one entry, unless it takes a matrix. */
export interface Atom {
  /** `squares` is the sum of a row's squares, and `product` the dot product of its two halves. */
  name: AtomName | 'squares' | 'product';
  argument: Expression;
  depth: number;
}

/** The scalars of one `sdpvar` call, or the entries of one atom. */
export interface Unknown {
  /** Random, since cells that run in different workers must not choose the same. */
  id: number;
  size: number;
  atom?: Atom;
}

type AffineData = Pick<
  Affine,
  'rows' | 'columns' | 'constants' | 'starts' | 'variables' | 'factors'
>;

/** Plain data. Its variables are numbered through its own unknowns, one after another. */
export interface Expression extends AffineData {
  unknowns: readonly Unknown[];
}

export function newId(): number {
  return Math.random();
}

export function affineOf(data: AffineData, variables = data.variables): Affine {
  return new Affine(data.rows, data.columns, data.constants, data.starts, variables, data.factors);
}

export function expressionOf(affine: Affine, unknowns: readonly Unknown[]): Expression {
  const { rows, columns, constants, starts, variables, factors } = affine;
  return { rows, columns, constants, starts, variables, factors, unknowns };
}

export function constantOf(matrix: Matrix): Expression {
  requireSize([matrix.rows, matrix.columns]);
  return expressionOf(Affine.from(matrix), []);
}

export const sizeOf = ({ rows, columns }: Expression): Dims => [rows, columns];

/** `count` is that of the entries. */
export function requireSize(dims: Dims, count = countOf(dims)): void {
  if (dims.length > 2) {
    throw new LanguageError('An sdpvar has two dimensions. Keep several in a cell array.');
  }
  if (count > LIMITS.conicSize) {
    throw new LimitError(
      `A ${showDims(dims)} sdpvar expression is too large`,
      'conicSize',
      'entries',
    );
  }
}

/** A linear function of one expression. */
export function changed(expression: Expression, change: (affine: Affine) => Affine): Expression {
  return expressionOf(change(affineOf(expression)), expression.unknowns);
}

/** A linear function of several expressions, which it sees in one numbering. */
export function combined(
  parts: readonly Expression[],
  combine: (affines: Affine[]) => Affine,
): Expression {
  const offsets = new Map<number, number>();
  const unknowns: Unknown[] = [];
  let count = 0;
  const affines = parts.map((part) => {
    const places = part.unknowns.map((unknown) => {
      if (!offsets.has(unknown.id)) {
        offsets.set(unknown.id, count);
        unknowns.push(unknown);
        count += unknown.size;
      }
      return offsets.get(unknown.id) ?? 0;
    });
    const ownerOf = ownersIn(part);
    const renumbered = part.variables.map((variable) => {
      const { position, entry } = ownerOf(variable);
      return places[position] + entry;
    });
    return affineOf(part, renumbered);
  });
  return expressionOf(combine(affines), unknowns);
}

export interface Owner {
  unknown: Unknown;
  /** Of the unknown, among those of the expression. */
  position: number;
  entry: number;
}

/** Finds which scalar of which unknown a variable of the expression is. */
export function ownersIn({ unknowns }: Expression): (variable: number) => Owner {
  const offsets = [0];
  for (const { size } of unknowns) offsets.push(offsets[offsets.length - 1] + size);
  return (variable) => {
    let [low, high] = [0, unknowns.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsets[middle] <= variable) low = middle;
      else high = middle;
    }
    return { unknown: unknowns[low], position: low, entry: variable - offsets[low] };
  };
}

/** The atoms that have a term in the expression. */
export function atomsIn(expression: Expression): Atom[] {
  if (!expression.unknowns.some(({ atom }) => atom)) return [];
  const ownerOf = ownersIn(expression);
  return [...new Set(expression.variables.flatMap((at) => ownerOf(at).unknown.atom ?? []))];
}

/** The atom's entries as a matrix of this size, row by row. */
export function withAtom(
  name: Atom['name'],
  argument: Expression,
  dims: Dims = [1, 1],
): Expression {
  const depth =
    argument.unknowns.reduce((most, { atom }) => Math.max(most, atom?.depth ?? 0), 0) + 1;
  if (depth > LIMITS.nesting) {
    throw new LimitError('These functions of an sdpvar are nested too deeply', 'nesting', 'levels');
  }
  const entries = build(dims[0], dims[1], (entry, i, j) => entry.addVariable(i * dims[1] + j, 1));
  return expressionOf(entries, [
    { id: newId(), size: entries.size, atom: { name, argument, depth } },
  ]);
}

/**
 * Does to expressions whatever `move` does to arrays, provided that it only moves their entries
 * about and pads with zeros: it is given arrays of labels in their place.
 */
export function rearranged(
  parts: readonly Expression[],
  move: (labels: NumericArray[]) => Value,
): Expression {
  const owners: number[] = [];
  const firsts: number[] = [];
  const labels = parts.map(({ rows, columns }, part) => {
    const entries = allocate([rows, columns]);
    firsts.push(owners.length);
    for (let k = 0; k < entries.length; k++) {
      entries[(k % columns) * rows + Math.floor(k / columns)] = owners.push(part);
    }
    return realArray([rows, columns], entries);
  });
  const { dims, re } = toArray(move(labels));
  requireSize(dims);
  return combined(parts, (affines) =>
    build(dims[0], dims[1], (entry, i, j) => {
      const label = re[j * dims[0] + i] - 1;
      if (label >= 0) entry.add(affines[owners[label]], label - firsts[owners[label]], 1);
    }),
  );
}

/** Rounding that an inverse or a Lyapunov solution may leave in a symmetric matrix. */
const SYMMETRY_TOLERANCE = 1e-9;

/** A zero-based place at which a square expression differs from its transpose. */
export function asymmetryOf(expression: Expression): [row: number, column: number] | undefined {
  const M = affineOf(expression);
  const skew = M.minus(M.T);
  const [constantLimit, factorLimit] = [M.constants, M.factors].map(
    (terms) => SYMMETRY_TOLERANCE * terms.reduce((most, term) => Math.max(most, Math.abs(term)), 0),
  );
  const differs = (constant: number, k: number): boolean =>
    Math.abs(constant) > constantLimit ||
    skew.factors.slice(skew.starts[k], skew.starts[k + 1]).some((f) => Math.abs(f) > factorLimit);
  const k = skew.constants.findIndex(differs);
  return k < 0 ? undefined : [Math.floor(k / M.rows), k % M.rows];
}

export function isSymmetric(expression: Expression): boolean {
  return expression.rows === expression.columns && !asymmetryOf(expression);
}
