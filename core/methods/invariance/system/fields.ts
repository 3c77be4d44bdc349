import { LIMITS } from '../../../limits.ts';
import type { Matrix } from '../../../linalg/index.ts';
import {
  type Field,
  type GivenVector,
  type Sizes,
  type ValuesOf,
  choice,
  common,
  defineField,
  flag,
  invalid,
  list,
  matrix,
  number,
  readNumbers,
  record,
  vector,
  wholeNumber,
} from '../../declaration/index.ts';
import { horizonTimeFields, signalFields } from '../../plant/index.ts';

const INHERITED = 'that of the whole system';

/** One number stays one number, since the size that it stands for may not be known yet. */
function limits(
  size: string,
  help: string,
  absent: number,
): Field<GivenVector, Matrix | undefined, false> {
  const [whole, single] = [size, 1].map((length) => vector(length, help, { absent }));
  const rules = ['one number stands for every entry', ...whole.info.rules];
  return defineField<GivenVector, Matrix>({ ...whole.info, rules }, (given, name, sizes) => {
    const isSingle = readNumbers(given, name).values.size === 1;
    return (isSingle ? single : whole).read(given, name, sizes);
  }).optional();
}

const dynamics = {
  A: common.A.optional('given by each mode or transition'),
  B: common.B.optional('no input'),
  c: vector('n', 'A constant drift: the next state is A x + B u + c.').optional('0'),
};

const constraints = {
  xMin: limits('n', 'Lower walls on the states.', -Infinity),
  xMax: limits('n', 'Upper walls on the states.', Infinity),
  stateNormals: matrix(
    ['p', 'n'],
    'The normals of further walls, stateNormals x ≤ stateBounds.',
  ).optional(),
  stateBounds: vector('p', 'Their offsets.', { absent: Infinity }).optional(),
  uMin: limits('m', 'Lower bounds on the inputs. An input has both bounds or neither.', -Infinity),
  uMax: limits('m', 'Upper bounds on the inputs.', Infinity),
  center: vector('n', 'A point, strictly inside the walls, that a smooth set must surround.', {
    absent: NaN,
  }).optional('the steady state that keeps farthest from the walls and the input bounds'),
};

const modeFields = {
  ...dynamics,
  A: common.A.optional(INHERITED),
  ...constraints,
  // A mode may have more walls, or fewer, than the whole system.
  stateNormals: matrix(['r', 'n'], constraints.stateNormals.info.help).optional(INHERITED),
  stateBounds: vector('r', constraints.stateBounds.info.help, { absent: Infinity }).optional(
    INHERITED,
  ),
};

const transitionFields = {
  from: wholeNumber('The mode that is left, whose input bounds apply.', { atLeast: 1 }),
  to: wholeNumber('The mode that is entered.', { atLeast: 1 }),
  A: common.A.optional('that of the mode that is left'),
  B: common.B.optional('that of the mode that is left'),
  c: dynamics.c.optional('that of the mode that is left'),
};

/** Sizes fixed inside a struct stay there, but n and m are the same everywhere. */
function shareSizes<Item extends ValuesOf<typeof dynamics>>(
  items: Item[],
  name: string,
  sizes: Sizes,
): Item[] {
  if (items.length === 0) throw invalid(name, `${name} must not be empty.`);
  items.forEach(({ A, B }, k) => {
    dynamics.A.read(A, `${name}{${k + 1}}.A`, sizes);
    dynamics.B.read(B, `${name}{${k + 1}}.B`, sizes);
  });
  return items;
}

export const systemFields = {
  ...dynamics,
  ...constraints,
  modes: list(record(modeFields, 'The modes. Each overrides any of the fields above.'))
    .convert(shareSizes)
    .optional('one mode'),
  transitions: list(record(transitionFields, 'The switches that the environment may make.'))
    .convert(shareSizes)
    .optional('every ordered pair of modes, and each mode to itself'),
};

export const WALL_ALIASES = { H: 'stateNormals', h: 'stateBounds' } as const;

/** They change no number, and come last. */
export const labellingFields = { dt: horizonTimeFields.dt, ...signalFields };

export const FAMILIES = ['ellipsoid', 'polynomial', 'polytope'] as const;

export const setFields = {
  family: choice(FAMILIES, 'The kind of set; "polytope" is the maximal one.').default('ellipsoid'),
  degree: wholeNumber('The degree of a polynomial set.', { atLeast: 4, atMost: 24 })
    .rule('even', (degree) => (degree % 2 === 0 ? undefined : `it is ${degree}`))
    .default(4),
  symmetric: flag('Makes smooth sets symmetric about their centers, which is cheaper.').default(
    false,
  ),
  lambda: number('The multiplier in the invariance condition of a smooth set.', {
    above: 0,
    atMost: 1,
  }).optional('try 1, 0.9, ..., 0.1'),
  plane: vector(2, 'The two states of `outline` and `area`.', { whole: true, atLeast: 1 }).optional(
    '[1 2]',
  ),
  maxIterations: wholeNumber('The most rounds of cuts for a polytope.', {
    atLeast: 1,
    atMost: LIMITS.polytopeRounds,
  }).default(200),
};

export type SystemInput = ValuesOf<typeof systemFields & typeof labellingFields>;
export type SetOptions = ValuesOf<typeof setFields>;

/** Two different zero-based states; the second does not exist if n is 1. */
export function planeOf(given: Matrix | undefined, n: number, field = 'plane'): [number, number] {
  if (!given || n === 1) return [0, 1];
  const [first, second] = given.data;
  if (first !== second && Math.max(first, second) <= n) return [first - 1, second - 1];
  const found = `it is [${first} ${second}]`;
  throw invalid(field, `${field} must name two different states from 1 to ${n}, but ${found}.`);
}
