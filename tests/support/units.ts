// The same problem in other units, for tests that a method's status and cost do not depend on them.
import { Random } from '../../core/linalg/index.ts';

/**
 * The dimension of each field: that of its rows, of its columns, and of a common factor. `x` is the
 * state's unit, `u` the input's, `t` a rate and `1` none; `/x` is a reciprocal and `x*x` a product.
 */
export const DIMENSIONS = {
  A: 'x /x t',
  B: 'x /u t',
  C: '1 /x',
  W: 'x x t',
  V: '1 1 /t',
  Q: '/x /x',
  R: '/u /u',
  mu0: 'x',
  muN: 'x',
  Sigma0: 'x x',
  SigmaN: 'x x',
  SigmaTarget: 'x x',
  maxVariance: 'x*x',
  maxInputVariance: 'u*u',
  stateNormals: '1 /x',
  inputNormals: '1 /u',
  center: '1 1 t',
  radius: '1 1 t',
  K: 'u /x',
};

/** Factors between 1e-3 and 1e3. `alike` gives all states one factor, and `timed` changes time too. */
export function randomUnits(seed, n, m, { timed = false, alike = false } = {}) {
  const random = new Random(seed);
  const draw = () => 10 ** (6 * random.uniform() - 3);
  const common = draw();
  return {
    x: Array.from({ length: n }, () => (alike ? common : draw())),
    u: Array.from({ length: m }, draw),
    t: timed ? draw() : 1,
  };
}

function factorAt(word, index, units) {
  return word.split('*').reduce((product, part) => {
    const unit = units[part.replace('/', '')] ?? 1;
    const factor = Array.isArray(unit) ? unit[index] : unit;
    return part.startsWith('/') ? product / factor : product * factor;
  }, 1);
}

/** A number, a vector, a matrix or a list of matrices, in JSON form. */
function convert(value, dimension, units) {
  const [rows, columns = '1', common = '1'] = dimension.split(' ');
  const entry = (given, i, j) =>
    given &&
    given * factorAt(rows, i, units) * factorAt(columns, j, units) * factorAt(common, 0, units);
  if (!Array.isArray(value)) return entry(value, 0, 0);
  if (Array.isArray(value[0]?.[0])) return value.map((step) => convert(step, dimension, units));
  return value.map((row, i) =>
    Array.isArray(row) ? row.map((given, j) => entry(given, i, j)) : entry(row, i, 0),
  );
}

/** The input in the other units. Fields with a default, such as R, must be given. */
export function inOtherUnits(input, units, moreDimensions = {}) {
  const dimensions = { ...DIMENSIONS, ...moreDimensions };
  return Object.fromEntries(
    Object.entries(input).map(([name, value]) => [
      name,
      name in dimensions ? convert(value, dimensions[name], units) : value,
    ]),
  );
}
