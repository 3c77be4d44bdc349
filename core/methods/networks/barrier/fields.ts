import { LIMITS } from '../../../limits.ts';
import {
  type Matrix,
  column,
  ones,
  smallest,
  stack,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import {
  Field,
  GAPS,
  type GivenMatrix,
  type GivenVector,
  type ValuesOf,
  brief,
  invalid,
  matrix,
  number,
  symmetric,
  vector,
} from '../../declaration/index.ts';
import { pathFields, polishField } from '../path/index.ts';
import type { Region } from './region.ts';

export function requireFewEntries(m: number, name: string): void {
  if (m <= LIMITS.tunedEntries) return;
  throw invalid(
    name,
    `x may have at most ${LIMITS.tunedEntries} entries, but ${name} gives it ${m}.`,
  );
}

/** How x changes the diagonal. It fixes the size m. */
export function diagonalField(help: string): Field<GivenMatrix, Matrix> {
  return matrix(['n', 'm'], `${help} A drug that kills has negative entries.`).convert(
    (Fx, name) => {
      requireFewEntries(Fx.columns, name);
      return Fx;
    },
  );
}

export const effortField = symmetric(
  'm',
  'semidefinite',
  "The weight in x'Rx. If singular, it needs gamma > 0, or xMin with xMax or a budget.",
);

export const positiveWeightsField = vector('m', 'Multiplies gamma for each entry of x.', {
  above: 0,
  spread: true,
});

/** Here an explicit `null` lifts the bound, where leaving the field out keeps the default. */
export function floorField(fallback: string): Field<GivenVector, Matrix | undefined, false> {
  const field = vector('m', 'The least value of each entry of x.', {
    spread: true,
    absent: -Infinity,
  });
  const { info, read } = field.optional(fallback);
  return new Field(info, (given, name, sizes) => read(given === null ? NaN : given, name, sizes));
}

/** The inputs that the designs in x share. An earlier field must fix the size m. */
export const designFields = {
  xMax: vector('m', 'The greatest value of each entry of x.', {
    spread: true,
    absent: Infinity,
  }).default(GAPS),
  budget: number('A limit on the sum of x.').optional(),
  H: matrix(
    ['c', 'm'],
    'Further constraints H x ≤ h. "j needs i" is the row x(j) - x(i) ≤ 0.',
  ).optional(),
  h: vector('c', 'The right side of H x ≤ h.', { spread: true }).optional(),
  ...pathFields,
  polish: polishField(false),
};

/** The inputs with each method's own defaults filled in. */
export type Terms = ValuesOf<typeof designFields> & { R: Matrix; weights: Matrix; xMin: Matrix };

export function regionOf({ xMin, xMax, budget, H, h }: Terms): Region {
  const m = xMin.size;
  if (H && !h) throw invalid('h', 'H needs h, the right side of H x ≤ h.');
  if (h && !H) throw invalid('H', 'h needs H, the left side of H x ≤ h.');
  const crossed = xMin.data.findIndex((bound, k) => bound > xMax.data[k]);
  if (crossed >= 0) {
    const found = `entry ${crossed + 1} has ${brief(xMin.data[crossed])} and ${brief(xMax.data[crossed])}`;
    throw invalid('xMax', `xMin must not exceed xMax, but ${found}.`);
  }
  const total = budget === undefined ? [] : [budget];
  return {
    lower: xMin.data,
    upper: xMax.data,
    H: stack([ones(total.length, m), H ?? zeros(0, m)]),
    h: column([...total, ...(h?.data ?? [])]),
  };
}

/** Whether x stays finite even with gamma = 0. */
export function isHeldBack({ R, xMin, xMax, budget }: Terms): boolean {
  const isCapped = budget !== undefined || xMax.data.every(Number.isFinite);
  if (isCapped && xMin.data.every(Number.isFinite)) return true;
  const roots = R.diag().map((entry) => Math.sqrt(Math.max(entry, 0)) || 1);
  return symmetricEigenvalues(R.map((entry, i, j) => entry / roots[i] / roots[j]))[0] > 1e-14;
}

export function requireHeldBack(terms: Terms): void {
  if (smallest(terms.gamma.data) > 0 || isHeldBack(terms)) return;
  const remedy = 'It needs gamma > 0, or xMin with xMax or a budget';
  throw invalid('R', `R is singular, so nothing keeps x finite. ${remedy}.`);
}
