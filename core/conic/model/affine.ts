import { Matrix, ShapeError } from '../../linalg/index.ts';

export type Operand = Affine | Matrix | number;

/**
 * A matrix whose entries are affine in the variables of one program. Entries are numbered row by
 * row; entry k is constants[k] plus the terms from starts[k] up to starts[k + 1].
 */
export class Affine {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly constants: readonly number[],
    readonly starts: readonly number[],
    readonly variables: readonly number[],
    readonly factors: readonly number[],
  ) {}

  /** An operand as an expression. A number becomes 1×1. */
  static from(operand: Operand): Affine {
    if (operand instanceof Affine) return operand;
    if (typeof operand === 'number') return new Affine(1, 1, [operand], [0, 0], [], []);
    const { rows, columns, data } = operand;
    return build(rows, columns, (entry, i, j) => entry.addConstant(data[i * columns + j]));
  }

  get size(): number {
    return this.rows * this.columns;
  }

  get shape(): string {
    return `${this.rows}×${this.columns}`;
  }

  get isConstant(): boolean {
    return this.variables.length === 0;
  }

  /** The transpose. */
  get T(): Affine {
    return this.rearranged(this.columns, this.rows, (i, j) => j * this.columns + i);
  }

  /** this + factor · other. A 1×1 operand is added to every entry. */
  plus(other: Operand, factor = 1): Affine {
    const addend = Affine.from(other);
    const { rows, columns } = this.size === 1 ? addend : this;
    if (addend.size !== 1 && (addend.rows !== rows || addend.columns !== columns)) {
      throw new ShapeError(`A ${this.shape} expression does not match a ${addend.shape} one.`);
    }
    if (addend.isConstant && this.size === rows * columns) {
      const constants = this.constants.map(
        (value, k) => value + factor * addend.constants[k % addend.size],
      );
      return new Affine(rows, columns, constants, this.starts, this.variables, this.factors);
    }
    return build(rows, columns, (entry, i, j) => {
      entry.add(this, this.size === 1 ? 0 : i * columns + j, 1);
      entry.add(addend, addend.size === 1 ? 0 : i * columns + j, factor);
    });
  }

  minus(other: Operand): Affine {
    return this.plus(other, -1);
  }

  /** The product with a number, or with a matrix on the right. A 1×1 expression scales any matrix. */
  times(other: Matrix | number): Affine {
    if (typeof other === 'number') {
      return build(this.rows, this.columns, (entry, i, j) =>
        entry.add(this, i * this.columns + j, other),
      );
    }
    if (this.size === 1) {
      return build(other.rows, other.columns, (entry, i, j) => entry.add(this, 0, other.get(i, j)));
    }
    requireChain(this, other);
    return build(this.rows, other.columns, (entry, i, j) => {
      for (let k = 0; k < this.columns; k++) entry.add(this, i * this.columns + k, other.get(k, j));
    });
  }

  /** A · this. A 1×1 expression scales any matrix. */
  timesLeft(A: Matrix): Affine {
    if (this.size === 1) return this.times(A);
    requireChain(A, this);
    return build(A.rows, this.columns, (entry, i, j) => {
      for (let k = 0; k < this.rows; k++) entry.add(this, k * this.columns + j, A.get(i, k));
    });
  }

  /** The entrywise product. */
  timesEach(weights: Matrix): Affine {
    this.requireShapeOf(weights);
    return build(this.rows, this.columns, (entry, i, j) =>
      entry.add(this, i * this.columns + j, weights.get(i, j)),
    );
  }

  /** The sum of the entrywise products, tr(weights' this). */
  inner(weights: Matrix): Affine {
    this.requireShapeOf(weights);
    return build(1, 1, (entry) => {
      for (let k = 0; k < this.size; k++) entry.add(this, k, weights.data[k]);
    });
  }

  sum(): Affine {
    return build(1, 1, (entry) => {
      for (let k = 0; k < this.size; k++) entry.add(this, k, 1);
    });
  }

  trace(): Affine {
    return this.diagonal().sum();
  }

  /** The diagonal, as a column. */
  diagonal(): Affine {
    return this.rearranged(Math.min(this.rows, this.columns), 1, (i) => i * this.columns + i);
  }

  /** this + this' */
  plusTranspose(): Affine {
    return this.plus(this.T);
  }

  at(row: number, column = 0): Affine {
    return this.block(row, column, 1, 1);
  }

  /** The block of the given size whose top left entry is at (row, column). */
  block(row: number, column: number, rows: number, columns: number): Affine {
    if (row < 0 || column < 0 || row + rows > this.rows || column + columns > this.columns) {
      throw new ShapeError(
        `A ${rows}×${columns} block does not fit in a ${this.shape} expression.`,
      );
    }
    return this.rearranged(rows, columns, (i, j) => (row + i) * this.columns + column + j);
  }

  /** The entries in the listed rows and columns; `null` lists them all. */
  select(rows: readonly number[] | null, columns: readonly number[] | null): Affine {
    const source = (i: number, j: number): number =>
      (rows?.[i] ?? i) * this.columns + (columns?.[j] ?? j);
    return this.rearranged(rows?.length ?? this.rows, columns?.length ?? this.columns, source);
  }

  /** All entries, row by row, as a column. */
  flat(): Affine {
    return new Affine(this.size, 1, this.constants, this.starts, this.variables, this.factors);
  }

  /** A matrix of this one's entries. `source` gives each one's number, or −1 for a zero. */
  rearranged(
    rows: number,
    columns: number,
    source: (row: number, column: number) => number,
  ): Affine {
    return build(rows, columns, (entry, i, j) => {
      const k = source(i, j);
      if (k >= 0) entry.add(this, k, 1);
    });
  }

  /** Whether it equals its transpose, to rounding, whatever the variables are. */
  isSymmetric(): boolean {
    if (this.rows !== this.columns) return false;
    if (this.isMirrored()) return true;
    const skew = this.minus(this.T);
    const isRounding = (differences: readonly number[], terms: readonly number[]): boolean =>
      largestSize(differences) <= 1e-12 * largestSize(terms);
    return isRounding(skew.factors, this.factors) && isRounding(skew.constants, this.constants);
  }

  evaluate(x: ArrayLike<number>): Matrix {
    const result = new Matrix(this.rows, this.columns);
    for (let k = 0; k < this.size; k++) {
      let total = this.constants[k];
      for (let at = this.starts[k]; at < this.starts[k + 1]; at++) {
        total += this.factors[at] * x[this.variables[at]];
      }
      result.data[k] = total;
    }
    return result;
  }

  /** Whether mirrored entries have the very same terms, which is quick to see. */
  private isMirrored(): boolean {
    const { rows: n, constants, starts, variables, factors } = this;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const [k, mirror] = [i * n + j, j * n + i];
        const shift = starts[mirror] - starts[k];
        if (constants[k] !== constants[mirror] || starts[k + 1] + shift !== starts[mirror + 1])
          return false;
        for (let at = starts[k]; at < starts[k + 1]; at++) {
          if (variables[at] !== variables[at + shift] || factors[at] !== factors[at + shift])
            return false;
        }
      }
    }
    return true;
  }

  private requireShapeOf(other: Matrix): void {
    if (this.rows !== other.rows || this.columns !== other.columns) {
      throw new ShapeError(`A ${this.shape} expression does not match a ${other.shape} matrix.`);
    }
  }
}

function largestSize(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function requireChain(left: Affine | Matrix, right: Affine | Matrix): void {
  if (left.columns !== right.rows) {
    throw new ShapeError(`A ${left.shape} matrix cannot multiply a ${right.shape} one.`);
  }
}

/** For each variable, where its term was last put. Stale places are recognised, so it is shared. */
let placeOf = new Int32Array(1024);

function notePlace(variable: number, place: number): void {
  if (variable >= placeOf.length) {
    const longer = new Int32Array(2 * variable);
    longer.set(placeOf);
    placeOf = longer;
  }
  placeOf[variable] = place;
}

/** Sums the terms of one entry after another. */
export class EntryBuilder {
  readonly variables: number[] = [];
  readonly factors: number[] = [];
  private constant = 0;
  private start = 0;
  /** The terms from here on were copied without a note in `placeOf`. */
  private noted = 0;

  /** Adds factor times entry k of an expression. */
  add(source: Affine, k: number, factor: number): void {
    if (factor === 0) return;
    this.constant += factor * source.constants[k];
    const { variables, factors } = this;
    const isFirst = variables.length === this.start;
    for (let at = source.starts[k]; at < source.starts[k + 1]; at++) {
      if (isFirst) {
        variables.push(source.variables[at]);
        factors.push(factor * source.factors[at]);
      } else {
        this.addVariable(source.variables[at], factor * source.factors[at]);
      }
    }
  }

  addConstant(value: number): void {
    this.constant += value;
  }

  addVariable(variable: number, factor: number): void {
    const { variables, factors } = this;
    for (; this.noted < variables.length; this.noted++)
      notePlace(variables[this.noted], this.noted);
    const place = variable < placeOf.length ? placeOf[variable] : -1;
    if (place >= this.start && place < variables.length && variables[place] === variable) {
      factors[place] += factor;
    } else {
      variables.push(variable);
      factors.push(factor);
    }
  }

  /** Drops the terms that cancelled, begins the next entry, and gives this one's constant. */
  finishEntry(): number {
    const { variables, factors, constant } = this;
    let kept = this.start;
    for (let at = kept; at < variables.length; at++) {
      if (factors[at] === 0) continue;
      variables[kept] = variables[at];
      factors[kept++] = factors[at];
    }
    if (kept < variables.length) variables.length = factors.length = kept;
    this.start = this.noted = kept;
    this.constant = 0;
    return constant;
  }
}

/** An expression, entry by entry. `fill` must not build another expression. */
export function build(
  rows: number,
  columns: number,
  fill: (entry: EntryBuilder, row: number, column: number) => void,
): Affine {
  const entry = new EntryBuilder();
  const constants: number[] = [];
  const starts = [0];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      fill(entry, i, j);
      constants.push(entry.finishEntry());
      starts.push(entry.variables.length);
    }
  }
  return new Affine(rows, columns, constants, starts, entry.variables, entry.factors);
}
