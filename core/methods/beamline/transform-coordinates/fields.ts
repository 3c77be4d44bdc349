import { type Matrix, maxAbs, symmetricEigenvalues, zeros } from '../../../linalg/index.ts';
import {
  Field,
  type GivenMatrix,
  type GivenVector,
  type ValuesOf,
  ZERO,
  brief,
  choice,
  invalid,
  matrix,
  number,
  readNumbers,
  record,
  requireBounds,
  vector,
} from '../../declaration/index.ts';

export const FRAMES = ['f', 'g', 'b', 'w', 'r', 's', 'e', 't', 'p', 'dicom'] as const;
export type Frame = (typeof FRAMES)[number];

const angle = (help: string): Field<number, number, false> =>
  number(`${help}, in degrees.`).default(0);
const offset = (help: string, length = 3): Field<GivenVector, Matrix, false> =>
  vector(length, help).default(ZERO);

const angleFields = {
  gantry: angle('The turn of g about Y of f'),
  collimator: angle('The turn of b about Z of g'),
  wedge: angle('The turn of w about Z of b'),
  receptor: angle('The turn of r about Z of g'),
  support: angle('The couch angle: the turn of s about Z of f'),
  eccentric: angle('The turn of e about Z of s'),
  pitch: angle("The table top's turn about X"),
  roll: angle("The table top's turn about Y, after the pitch"),
  patientPsi: angle("The patient's turn about X"),
  patientPhi: angle("The patient's turn about Y, after that"),
  patientTheta: angle("The patient's last turn, about Z"),
};

export type Angle = keyof typeof angleFields;
export const ANGLES = Object.keys(angleFields) as Angle[];

const settingFields = {
  ...angleFields,
  sourceDistance: number('From the isocentre to the source.', { above: 0 }).optional(
    '100 cm or 1000 mm',
  ),
  wedgeOffset: offset('The origin of w in b.'),
  receptorOffset: offset('The origin of r in g.'),
  supportOffset: offset('The origin of s in the XY plane of f.', 2),
  eccentricDistance: number('From the origin of s to the eccentric axis, along −Y.', {
    atLeast: 0,
  }).default(0),
  tableOffset: offset('The origin of t in e.'),
  patientOffset: offset('The origin of p in t.'),
  dicomOffset: offset('The origin of dicom in p.'),
};

const outlineFields = {
  X1: vector('i', 'The low edge in X: a signed coordinate, or one for each leaf.').optional(),
  X2: vector('i', 'The high edge in X.').optional(),
  FX: vector('i', 'The size in X of a centred field, in place of X1 and X2.', {
    atLeast: 0,
  }).optional(),
  Y1: vector('j', 'The low edge in Y: a signed coordinate, or one for each leaf.').optional(),
  Y2: vector('j', 'The high edge in Y.').optional(),
  FY: vector('j', 'The size in Y of a centred field, in place of Y1 and Y2.', {
    atLeast: 0,
  }).optional(),
  distance: number('From the source to the plane of the edges.', { above: 0 }).optional(
    'sourceDistance',
  ),
};

/** Rows of three. One alone may be a column. */
function triples(count: string, help: string): Field<GivenMatrix, Matrix> {
  const { info, read } = matrix([count, 3], help);
  return new Field(info, (given, name, sizes) => {
    const { values } = readNumbers(given, name);
    return read(values.columns === 1 && values.rows === 3 ? values.T : values, name, sizes);
  });
}

/** All its entries are in one unit, so rounding is judged against the largest. */
function readCovariance(given: unknown, name: string): Matrix {
  const S = requireBounds(readNumbers(given, name).values, name, {});
  if (S.shape !== '2×2' && S.shape !== '3×3') {
    throw invalid(name, `${name} must be 2×2 or 3×3, but it is ${S.shape}.`);
  }
  const rounding = 1e-9 * maxAbs(S);
  if (maxAbs(S.minus(S.T)) > rounding) throw invalid(name, `${name} must be symmetric.`);
  const least = symmetricEigenvalues(S)[0];
  if (least < -rounding) {
    const found = `it has the negative eigenvalue ${brief(least, 4)}`;
    throw invalid(name, `${name} must be positive semidefinite, but ${found}.`);
  }
  return zeros(3).setBlock(0, 0, S.symmetrised());
}

const covarianceInfo = {
  ...matrix([3, 3], 'A covariance in `from`. A 2×2 one lies in its XY plane.').info,
  rules: ['symmetric positive semidefinite'],
};

export const coordinateFields = {
  from: choice(FRAMES, 'The frame that points, directions and Sigma are given in.'),
  to: choice(FRAMES, 'The frame of the results.'),
  units: choice(['cm', 'mm'], 'Sets the default sourceDistance, and converts nothing.').default(
    'cm',
  ),
  settings: record(settingFields, "The machine's angles and offsets.").default({
    text: 'all zero',
    make: () => ({}),
  }),
  points: triples('k', 'Points, a row each.').optional(),
  directions: triples('l', 'Directions, a row each. They keep their length.').optional(),
  Sigma: new Field<GivenMatrix, Matrix>(covarianceInfo, readCovariance).optional(),
  field: record(outlineFields, 'The edges of a radiation field, always in b.').optional(),
};

export type CoordinateInput = ValuesOf<typeof coordinateFields>;
export type OutlineInput = ValuesOf<typeof outlineFields>;
export type Settings = CoordinateInput['settings'] & { sourceDistance: number };

export function settingsOf({ settings, units }: CoordinateInput): Settings {
  return { ...settings, sourceDistance: settings.sourceDistance ?? (units === 'cm' ? 100 : 1000) };
}
