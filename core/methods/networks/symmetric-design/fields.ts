import { type Matrix, column, diagonal, range } from '../../../linalg/index.ts';
import {
  type Sizes,
  type ValuesOf,
  choice,
  common,
  flag,
  invalid,
  list,
  matrix,
  wholeNumber,
} from '../../declaration/index.ts';
import { labelFields } from '../../plant/index.ts';
import {
  type Terms,
  designFields,
  diagonalField,
  effortField,
  floorField,
  positiveWeightsField,
  requireFewEntries,
} from '../barrier/index.ts';
import { edgesField } from '../graph/index.ts';
import {
  type Pattern,
  diagonalPatterns,
  edgePattern,
  patternOf,
  stencilPatterns,
} from './structure.ts';

const ONE_OF = 'Give exactly one of F, Fx, edges and stencil';

/** The field that says how x acts also fixes m, its length. */
function fixLength(m: number, name: string, sizes: Sizes): void {
  if (sizes.get('m') !== undefined) throw invalid(name, `${ONE_OF}.`);
  if (m === 0) throw invalid(name, `${name} must not be empty.`);
  requireFewEntries(m, name);
  sizes.match('m', m, name);
}

function fixingLength<Items extends readonly unknown[]>(
  items: Items,
  name: string,
  sizes: Sizes,
): Items {
  fixLength(items.length, name, sizes);
  return items;
}

export const fields = {
  A: common.A,
  Fx: diagonalField('For F(x) = diag(Fx x).').optional(),
  F: list(matrix(['n', 'n'], 'A list of m matrices, for F(x) = x(1) F{1} + x(2) F{2} + ...'))
    .convert(fixingLength)
    .optional(),
  edges: edgesField('Pairs of nodes [i j]. Each entry of x is the weight of a two-way link.', {
    nodes: 'n',
  })
    .convert(fixingLength)
    .optional(),
  stencil: wholeNumber(
    'A reach r, up to n / 2: x(k + 1) acts at the cyclic offsets k and -k, for k = 0 to r.',
    {
      atLeast: 0,
    },
  )
    .optional()
    .convert((reach, name, sizes) => {
      const most = Math.floor(sizes.of('n') / 2);
      if (reach !== undefined && reach > most) {
        throw invalid(
          name,
          `stencil must be at most ${most}, half the states, but it is ${reach}.`,
        );
      }
      if (reach !== undefined) fixLength(reach + 1, name, sizes);
      if (sizes.get('m') === undefined) throw invalid('F', `${ONE_OF}, to say how x acts.`);
      return reach;
    }),
  norm: choice(['h2', 'hinf'], 'The total variance, or the peak gain.').default('h2'),
  R: effortField.optional('I; with stencil, the number of ones in each F_k on the diagonal'),
  weights: positiveWeightsField.optional('1; with stencil, the number of ones in each F_k'),
  xMin: floorField('0 with Fx, and otherwise none'),
  ...designFields,
  consensus: flag(
    'Measures only the deviations from the average. A and each F_k need zero row sums.',
  ).default(false),
  sites: wholeNumber(
    'The number of like sites on a ring, if A and each F_k are block circulant. It only saves time.',
    {
      atLeast: 1,
    },
  ).default(1),
  ...labelFields('state', 'n'),
};

export type Input = ValuesOf<typeof fields>;

/** The plant A + Σ x_k F_k, and how it is measured. */
export type Problem = Pick<Input, 'norm' | 'consensus' | 'sites'> & {
  A: Matrix;
  F: Pattern[];
  terms: Terms;
};

function patternsOf({ A, F, Fx, edges, stencil = 0 }: Input): Pattern[] {
  if (Fx) return diagonalPatterns(Fx);
  return F?.map(patternOf) ?? edges?.map(edgePattern) ?? stencilPatterns(A.rows, stencil);
}

export function problemOf(input: Input): Problem {
  const { A, norm, consensus, sites, stencil, Fx } = input;
  const F = patternsOf(input);
  const counts = F.map((pattern) => (stencil === undefined ? 1 : pattern.length));
  const {
    R = diagonal(counts),
    weights = column(counts),
    xMin = column(range(F.length).map(() => (Fx ? 0 : -Infinity))),
  } = input;
  return { A, F, norm, consensus, sites, terms: { ...input, R, weights, xMin } };
}
