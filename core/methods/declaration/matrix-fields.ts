import { type Matrix, column, identity, tabulate, zeros } from '../../linalg/index.ts';
import { type Bounds, describeBounds, requireBounds } from './bounds.ts';
import { type Definiteness, requireDefinite, requireSymmetric } from './definiteness.ts';
import { type Fallback, type Field, defineField } from './field.ts';
import { type GivenMatrix, type GivenVector, readNumbers } from './given.ts';
import { invalid } from './refusal.ts';
import type { Size, Sizes } from './sizes.ts';

type Shape = readonly [rows: Size, columns: Size];

export const IDENTITY: Fallback<Matrix> = {
  text: 'I',
  make: (sizes, [rows, columns]) => identity(sizes.get(rows) ?? sizes.of(columns)),
};

export const ZERO: Fallback<Matrix> = {
  text: '0',
  make: (sizes, [rows, columns = 1]) => zeros(sizes.of(rows), sizes.get(columns) ?? 1),
};

/** Every entry of a vector left as a gap. */
export const GAPS: Fallback<Matrix> = {
  text: 'none',
  make: (sizes, [length]) => tabulate(sizes.of(length), 1, () => NaN),
};

function rulesOf(bounds: Bounds): string[] {
  const gaps = bounds.absent === undefined ? [] : ['NaN (null in JSON) leaves an entry out'];
  return [...describeBounds(bounds), ...gaps];
}

function requireShape(values: Matrix, shape: Shape, name: string, sizes: Sizes): void {
  const [rows, columns] = shape;
  if (values.size === 0) throw invalid(name, `${name} must not be empty.`);
  const isOpenSquare = rows === columns && sizes.get(rows) === undefined;
  const needed = isOpenSquare ? 'square' : shape.map((size) => sizes.show(size)).join('×');
  const origins = sizes.origins(shape, name);
  if (sizes.match(rows, values.rows, name) && sizes.match(columns, values.columns, name)) return;
  throw invalid(name, `${name} must be ${needed}${origins}, but it is ${values.shape}.`);
}

/** A flat list stands for a column when the known sizes allow nothing else. */
function readMatrix(given: unknown, shape: Shape, name: string, sizes: Sizes): Matrix {
  const { form, values } = readNumbers(given, name);
  const isColumn = sizes.get(shape[0]) === values.size || sizes.get(shape[1]) === 1;
  const oriented = form === 'flat' && isColumn ? values.T : values;
  requireShape(oriented, shape, name, sizes);
  return oriented;
}

export function matrix(
  shape: Shape,
  help: string,
  bounds: Bounds = {},
): Field<GivenMatrix, Matrix> {
  return defineField(
    { kind: 'matrix', help, shape, rules: rulesOf(bounds) },
    (given, name, sizes) => requireBounds(readMatrix(given, shape, name, sizes), name, bounds),
  );
}

/** A weight or a covariance, returned exactly symmetric. A bare number s stands for s·I. */
export function symmetric(
  size: Size,
  definiteness: Definiteness,
  help: string,
): Field<GivenMatrix, Matrix> {
  const shape: Shape = [size, size];
  const rules = [definiteness === 'any' ? 'symmetric' : `symmetric positive ${definiteness}`];
  return defineField({ kind: 'symmetric', help, shape, rules }, (given, name, sizes) => {
    const whole =
      typeof given === 'number' && Number.isFinite(given)
        ? identity(sizes.get(size) ?? 1).times(given)
        : given;
    const S = requireSymmetric(
      requireBounds(readMatrix(whole, shape, name, sizes), name, {}),
      name,
    );
    requireDefinite(S, definiteness, name);
    return S;
  });
}

export interface VectorRules extends Bounds {
  /** One number may stand for every entry. */
  spread?: boolean;
}

/** A row or a column, returned as a column. */
export function vector(
  length: Size,
  help: string,
  rules: VectorRules = {},
): Field<GivenVector, Matrix> {
  const info = { kind: 'vector', help, shape: [length], rules: rulesOf(rules) } as const;
  return defineField(info, (given, name, sizes) => {
    const { values } = readNumbers(given, name);
    const known = sizes.get(length);
    if (rules.spread && values.size === 1 && known !== undefined) {
      const value = requireBounds(values, name, rules).get(0, 0);
      return tabulate(known, 1, () => value);
    }
    if (values.size === 0) throw invalid(name, `${name} must not be empty.`);
    if (!values.isVector() || !sizes.match(length, values.size, name)) {
      const count = known === undefined ? '' : ` of ${known}${sizes.origins([length], name)}`;
      const found = values.isVector() ? `has ${values.size}` : `is ${values.shape}`;
      throw invalid(name, `${name} must be a vector${count}, but it ${found}.`);
    }
    return requireBounds(column(values.data), name, rules);
  });
}

export interface Table {
  /** One row per step. */
  values: Matrix;
  /** How it was given: one number for all, one row for every step, or in full. */
  form: 'number' | 'row' | 'table';
}

/** Values by step and by item. Earlier fields must have fixed both sizes. */
export function table(shape: Shape, help: string, bounds: Bounds = {}): Field<GivenMatrix, Table> {
  const info = { kind: 'table', help, shape, rules: rulesOf(bounds) } as const;
  return defineField<GivenMatrix, Table>(info, (given, name, sizes) => {
    const values = requireBounds(readNumbers(given, name).values, name, bounds);
    const [steps, count] = shape.map((size) => sizes.get(size));
    if (steps === undefined || count === undefined) {
      throw invalid(name, `${name} is given without the field that its entries refer to.`);
    }
    if (values.size === 1) {
      return { form: 'number', values: tabulate(steps, count, () => values.data[0]) };
    }
    if (values.isVector() && values.size === count) {
      return { form: 'row', values: tabulate(steps, count, (_, j) => values.data[j]) };
    }
    const oriented = count === 1 && values.rows === 1 ? values.T : values;
    if (oriented.rows === steps && oriented.columns === count) {
      return { form: 'table', values: oriented };
    }
    const needed = `one number, a vector of ${count} or a ${steps}×${count} table`;
    const origins = sizes.origins(shape, name);
    throw invalid(name, `${name} must be ${needed}${origins}, but it is ${values.shape}.`);
  });
}
