// The convex and concave functions that may be applied to an sdpvar.
import {
  type Affine,
  type Program,
  geometricMean,
  rootDeterminant,
  symmetricBlocks,
  total,
} from '../../conic/index.ts';
import {
  type Matrix,
  frobeniusNorm,
  identity,
  largest,
  singularValues,
  spectralNorm,
  sum,
  symmetricEigenvalues,
} from '../../linalg/index.ts';

export type Curvature = 'affine' | 'convex' | 'concave';

export interface AtomDefinition {
  /** As the user knows it. */
  label: string;
  curvature: Exclude<Curvature, 'affine'>;
  /** An increasing function may be applied to one that curves the same way. */
  isIncreasing?: boolean;
  /** Whether it gives one number for a whole matrix, rather than one for each row. */
  takesMatrix?: boolean;
  evaluate: (X: Matrix) => number;
  /** An expression at least the function if that is convex, and at most if concave. */
  bound: (program: Program, X: Affine) => Affine;
}

/** A new variable, with what it must meet. */
function variableWith(program: Program, require: (t: Affine) => unknown): Affine {
  const t = program.scalar();
  require(t);
  return t;
}

/** An entry that rounding has taken below zero counts as zero. */
function meanByLogarithms(entries: Float64Array): number {
  const rounding = 1e-7 * largest(entries.map(Math.abs));
  const logarithms = entries.map((x) => Math.log(x < 0 && x >= -rounding ? 0 : x));
  return Math.exp(sum(logarithms) / entries.length);
}

/** Gauss–Legendre nodes and weights on [0, 1]. */
const QUADRATURE = [
  [0.06943184420297371, 0.17392742256872692],
  [0.33000947820757187, 0.32607257743127305],
  [0.6699905217924281, 0.32607257743127305],
  [0.9305681557970262, 0.17392742256872692],
];

/**
 * u ≤ log x by second-order cones (Fawzi, Saunderson and Parrilo, 2019): log x = 4 log z with
 * z = x^(1/4), and log z = ∫₀¹ (z − 1)/(τ(z − 1) + 1) dτ by quadrature. It is right to 1e-9 while
 * |log x| ≤ 1, so the solver rescales x until that holds.
 */
function logarithm(program: Program, x: Affine): Affine {
  const root = variableWith(program, (t) => program.requireSquareAtMost(t, x));
  const z = variableWith(program, (t) => program.requireSquareAtMost(t, root));
  const terms = QUADRATURE.map(([node, weight]) => {
    const u = program.scalar();
    program.requireSquareAtMost(
      u.times(Math.sqrt(node)),
      z.minus(1).minus(u),
      u.times(-node).plus(1),
    );
    return u.times(4 * weight);
  });
  return total(terms);
}

const DEFINITIONS = {
  norm: {
    label: 'norm',
    curvature: 'convex',
    evaluate: frobeniusNorm,
    bound: (program, x) => variableWith(program, (t) => program.requireNormAtMost(x, t)),
  },
  abs: {
    label: 'abs',
    curvature: 'convex',
    evaluate: (x) => Math.abs(x.data[0]),
    bound: (program, x) =>
      variableWith(program, (t) => [1, -1].map((sign) => program.requireAtMost(x.times(sign), t))),
  },
  max: {
    label: 'max',
    curvature: 'convex',
    isIncreasing: true,
    evaluate: (x) => largest(x.data),
    bound: (program, x) => variableWith(program, (t) => program.requireAtMost(x, t)),
  },
  spectralNorm: {
    label: 'norm',
    curvature: 'convex',
    takesMatrix: true,
    evaluate: spectralNorm,
    bound: (program, X) =>
      variableWith(program, (t) => {
        const [above, below] = [X.rows, X.columns].map((size) => t.times(identity(size)));
        return program.requireSemidefinite(symmetricBlocks([[above, X], [below]]));
      }),
  },
  nuclearNorm: {
    label: 'norm',
    curvature: 'convex',
    takesMatrix: true,
    evaluate: (X) => sum(singularValues(X)),
    bound(program, X) {
      const [U, V] = [program.symmetric(X.rows), program.symmetric(X.columns)];
      program.requireSemidefinite(symmetricBlocks([[U, X], [V]]));
      return U.trace().plus(V.trace()).times(0.5);
    },
  },
  largestEigenvalue: {
    label: 'lambda_max',
    curvature: 'convex',
    takesMatrix: true,
    evaluate: (X) => largest(symmetricEigenvalues(X)),
    bound: (program, X) =>
      variableWith(program, (t) => program.requireSemidefinite(t.times(identity(X.rows)).minus(X))),
  },
  geomean: {
    label: 'geomean',
    curvature: 'concave',
    isIncreasing: true,
    evaluate: (x) => meanByLogarithms(x.data),
    bound: geometricMean,
  },
  rootDeterminant: {
    label: 'geomean',
    curvature: 'concave',
    takesMatrix: true,
    evaluate: (X) => meanByLogarithms(symmetricEigenvalues(X)),
    bound: rootDeterminant,
  },
  log: {
    label: 'log or logdet',
    curvature: 'concave',
    isIncreasing: true,
    evaluate: (x) => Math.log(x.data[0]),
    bound: logarithm,
  },
} satisfies Record<string, AtomDefinition>;

export type AtomName = keyof typeof DEFINITIONS;

export const ATOMS: Readonly<Record<AtomName, AtomDefinition>> = DEFINITIONS;
