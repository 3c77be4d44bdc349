// Turns the user's expressions into those of one conic program.
import { type Affine, Program, build, entriesOf, total } from '../../conic/index.ts';
import { LanguageError } from '../values/index.ts';
import { ATOMS, type AtomName, type Curvature } from './atoms.ts';
import {
  type Atom,
  type Expression,
  type Owner,
  type Unknown,
  affineOf,
  ownersIn,
} from './expression.ts';
import { NOT_CONVEX_QUADRATIC, PRODUCT_NOT_AFFINE } from './messages.ts';
import { type Product, type Quadratic, asSquares } from './quadratic.ts';

const OPPOSITE = { affine: 'affine', convex: 'concave', concave: 'convex' } as const;

function wrongCurvature(name: AtomName, wanted: Curvature): LanguageError {
  const { label, curvature } = ATOMS[name];
  const known =
    label === 'max' || label === 'lambda_max'
      ? `${label} (or minus ${label.replace('max', 'min')})`
      : label;
  if (wanted === 'affine') {
    const advice = 'Bound it by a new variable, and use that here.';
    return new LanguageError(
      `This must be affine in the variables, but it holds ${known}. ${advice}`,
    );
  }
  const use =
    curvature === 'convex' ? 'minimised or bounded from above' : 'maximised or bounded from below';
  return new LanguageError(
    `This is not a convex problem: ${known} is ${curvature}, so it can only be ${use}.`,
  );
}

/** The argument of a logarithm in the program, and the value near which that is accurate. */
export interface Logarithm {
  argument: Affine;
  centre: number;
}

export class Model {
  readonly program = new Program();
  /** For each unknown of the user's, the program's variable for each scalar of it that is used. */
  readonly variables = new Map<Unknown['id'], { size: number; numbers: Map<number, number> }>();
  readonly logarithms = new Map<string, Logarithm>();
  private readonly arguments = new Map<Atom, Affine>();
  private readonly bounds = new Map<string, Affine>();

  constructor(private readonly centres: ReadonlyMap<string, number> = new Map()) {}

  /** An expression that is at least this one if `wanted` is convex, and at most if concave. */
  lower(expression: Expression, wanted: Curvature): Affine {
    const sign = wanted === 'concave' ? -1 : 1;
    const { linear, products } = this.split(expression, wanted);
    if (products.size === 0) return linear;
    const extras = new Map<number, Affine>();
    for (const [k, terms] of products) {
      const quadratic = requireConvex(terms);
      // The squares are likely to be as large as the constant, and the cone wants like sizes.
      const size =
        Math.sqrt(Math.abs(linear.constants[k] + sign * quadratic.linear.constants[0])) || 1;
      const t = this.program.scalar();
      this.program.requireSquareAtMost(entriesOf(quadratic.squares), t, size);
      extras.set(k, t.times(size).plus(quadratic.linear));
    }
    return build(linear.rows, linear.columns, (entry, i, j) => {
      const extra = extras.get(i * linear.columns + j);
      entry.add(linear, i * linear.columns + j, 1);
      if (extra) entry.add(extra, 0, sign);
    });
  }

  /** A scalar to minimise. Its squares stay squares, which the solver takes as they are. */
  lowerCost(cost: Expression): Quadratic {
    const { linear, products } = this.split(cost, 'convex');
    const quadratic = requireConvex(products.get(0) ?? []);
    return { linear: total([linear, quadratic.linear]), squares: quadratic.squares };
  }

  /** All but the products, and those by entry, with the sign in which they must be convex. */
  private split(
    expression: Expression,
    wanted: Curvature,
  ): { linear: Affine; products: Map<number, Product[]> } {
    const { rows, columns, constants, starts, variables, factors } = expression;
    const ownerOf = ownersIn(expression);
    const products = new Map<number, Product[]>();
    const terms: (Affine | number | undefined)[] = [];
    constants.forEach((_, k) => {
      for (let at = starts[k]; at < starts[k + 1]; at++) {
        const owner = ownerOf(variables[at]);
        const { atom } = owner.unknown;
        if (!atom) terms[at] = this.variableOf(owner);
        else if (atom.name === 'squares' || atom.name === 'product') {
          if (wanted === 'affine') throw new LanguageError(PRODUCT_NOT_AFFINE);
          const factor = wanted === 'convex' ? factors[at] : -factors[at];
          const found = products.get(k) ?? [];
          found.push(this.productOf(atom, owner.entry, factor));
          products.set(k, found);
        } else {
          const needed = factors[at] > 0 ? wanted : OPPOSITE[wanted];
          if (ATOMS[atom.name].curvature !== needed) throw wrongCurvature(atom.name, needed);
          terms[at] = this.boundOf(owner, atom, atom.name);
        }
      }
    });
    const linear = build(rows, columns, (entry, i, j) => {
      const k = i * columns + j;
      entry.addConstant(constants[k]);
      for (let at = starts[k]; at < starts[k + 1]; at++) {
        const term = terms[at];
        if (typeof term === 'number') entry.addVariable(term, factors[at]);
        else if (term) entry.add(term, 0, factors[at]);
      }
    });
    return { linear, products };
  }

  private variableOf({ unknown: { id, size }, entry }: Owner): number {
    const used = this.variables.get(id) ?? { size, numbers: new Map<number, number>() };
    const number = used.numbers.get(entry) ?? this.program.scalar().variables[0];
    this.variables.set(id, used);
    used.numbers.set(entry, number);
    return number;
  }

  private argumentOf(atom: Atom, wanted: Curvature): Affine {
    const argument = this.arguments.get(atom) ?? this.lower(atom.argument, wanted);
    this.arguments.set(atom, argument);
    return argument;
  }

  private productOf(atom: Atom, entry: number, factor: number): Product {
    const argument = this.argumentOf(atom, 'affine');
    const width = atom.name === 'squares' ? argument.columns : argument.columns / 2;
    const left = argument.block(entry, 0, 1, width);
    return {
      factor,
      left,
      right: atom.name === 'squares' ? left : argument.block(entry, width, 1, width),
    };
  }

  private boundOf({ unknown, entry }: Owner, atom: Atom, name: AtomName): Affine {
    const key = `${unknown.id} ${entry}`;
    const known = this.bounds.get(key);
    if (known) return known;
    const { bound, curvature, isIncreasing, takesMatrix } = ATOMS[name];
    const whole = this.argumentOf(atom, isIncreasing ? curvature : 'affine');
    const argument = takesMatrix ? whole : whole.block(entry, 0, 1, whole.columns);
    let result: Affine;
    if (name === 'log') {
      const centre = this.centres.get(key) ?? 1;
      this.logarithms.set(key, { argument, centre });
      result = bound(this.program, argument.times(1 / centre)).plus(Math.log(centre));
    } else result = bound(this.program, argument);
    this.bounds.set(key, result);
    return result;
  }
}

function requireConvex(products: readonly Product[]): Quadratic {
  const quadratic = asSquares(products);
  if (!quadratic) throw new LanguageError(NOT_CONVEX_QUADRATIC);
  return quadratic;
}

/** Throws, in the user's terms, unless the expression can be used where this curvature is needed. */
export function requireCurvature(expression: Expression, wanted: Curvature): void {
  const { constants, factors } = affineOf(expression);
  if (constants.some(Number.isNaN) || !factors.every(Number.isFinite)) {
    throw new LanguageError('This holds NaN, or an infinite factor.');
  }
  if (expression.unknowns.some(({ atom }) => atom)) new Model().lower(expression, wanted);
}
