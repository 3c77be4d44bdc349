// Every cell has its own seeded stream, so a notebook gives the same figures to everyone.
import { Matrix, maxAbs, semidefiniteFactor, symmetricEigenvalues } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { broadcast, broadcastDims, fieldOf } from '../../operations/index.ts';
import {
  type NumericArray,
  allocate,
  isText,
  realArray,
  requireRoom,
  rowVector,
  struct,
  toNumber,
} from '../../values/index.ts';
import {
  readAll,
  readOptional,
  readSizes,
  readTypedSizes,
  readWord,
  takeWord,
  toCount,
  toIntegers,
  toReal,
} from '../arguments.ts';
import { type Definition, define } from '../declare.ts';

function draws(dims: readonly number[], draw: () => number): NumericArray {
  return realArray(dims, allocate(dims).map(draw));
}

function source(name: string, help: string, draw: (call: Call) => number): Definition {
  return define(`${name} | ${name}(n) | ${name}(m, n, ...)`, help, (call) => {
    if (!['seed', 'state', 'twister'].some((word) => takeWord(call, 0, word)))
      return draws(readTypedSizes(call), () => draw(call));
    call.reseed(Math.floor(call.number(1)) | 0);
    return undefined;
  });
}

/** a + spread(a, b) · draw, for two parameters that are broadcast. */
function family(
  usage: string,
  help: string,
  spread: (a: number, b: number) => number,
  draw: (call: Call) => number,
): Definition {
  return define(usage, help, (call) => {
    const [a, b] = readAll(call, toReal, 0, 2);
    const dims = call.args.length > 2 ? readSizes(call, 2) : broadcastDims(a.dims, b.dims);
    return broadcast(
      a,
      broadcast(
        broadcast(a, b, spread),
        draws(dims, () => draw(call)),
        (x, y) => x * y,
      ),
      (x, y) => x + y,
    );
  });
}

function randi(call: Call): NumericArray {
  const bounds = call.read(0, toIntegers);
  const [low, high] = bounds.length === 1 ? [1, bounds[0]] : bounds;
  if (bounds.length > 2 || !(low <= high))
    throw call.error('randi needs a largest value of 1 or more, or [low high].', 0);
  return draws(readTypedSizes(call, 1), () => low + call.random.integer(high - low + 1));
}

function randperm(call: Call): NumericArray {
  const n = call.read(0, toCount);
  const count = readOptional(call, 1, toCount) ?? n;
  if (count > n) throw call.error(`At most ${n} of ${n} numbers can be drawn, not ${count}.`, 1);
  const numbers = allocate([1, n]).map((_, k) => k + 1);
  for (let k = 0; k < count; k++) {
    const other = k + call.random.integer(n - k);
    [numbers[k], numbers[other]] = [numbers[other], numbers[k]];
  }
  return rowVector(numbers.subarray(0, count));
}

function mvnrnd(call: Call): Matrix {
  const [given, spread] = [call.matrix(0), call.matrix(1)];
  const n = spread.columns;
  const mu = given.columns === 1 && given.rows === n ? given.T : given;
  const Sigma =
    spread.rows === 1 ? new Matrix(n, n).map((_, i, j) => (i === j ? spread.data[i] : 0)) : spread;
  if (mu.columns !== n || Sigma.rows !== n)
    throw call.error(`A ${given.shape} mean does not fit a ${spread.shape} covariance.`);
  const rounding = 1e-10 * maxAbs(Sigma);
  if (maxAbs(Sigma.minus(Sigma.T)) > rounding || symmetricEigenvalues(Sigma)[0] < -rounding) {
    throw call.error('The covariance must be symmetric and positive semidefinite.', 1);
  }
  const count = readOptional(call, 2, toCount) ?? mu.rows;
  if (mu.rows !== 1 && mu.rows !== count)
    throw call.error(`There are ${mu.rows} means for ${count} samples.`, 2);
  requireRoom([count, n]);
  const factor = semidefiniteFactor(Sigma);
  const noise = call.random.normalMatrix(count, factor.columns).times(factor.T);
  return noise.map((entry, i, j) => entry + mu.get(i % mu.rows, j));
}

/** MATLAB's names. All stand for the one generator that there is. */
const GENERATORS = [
  'twister',
  'simdTwister',
  'combRecursive',
  'multFibonacci',
  'philox',
  'threefry',
  'v4',
  'v5uniform',
  'v5normal',
];

function rng(call: Call): Returned {
  // The stream's state cannot be read, so it is moved to a seed that can be given back.
  const saved =
    call.nargout > 0 || call.args.length === 0 ? call.random.integer(2 ** 31) : undefined;
  if (saved !== undefined) call.reseed(saved);
  if (call.has(1)) readWord(call, 1, GENERATORS);
  const given = call.args.length > 0 ? call.value(0) : undefined;
  if (isText(given)) {
    if (readWord(call, 0, ['default', 'shuffle']) === 'default') call.reseed(0);
    else
      call.warn(
        'A notebook gives the same numbers on every run: change the seed to get others.',
        0,
      );
  } else if (given) {
    call.reseed(
      (given.kind === 'struct'
        ? toNumber(fieldOf(given, 'Seed')[0], 'The seed')
        : call.read(0, toCount)) | 0,
    );
  }
  return saved === undefined ? undefined : struct({ Seed: saved });
}

const uniform = (call: Call): number => call.random.uniform();
const normal = (call: Call): number => call.random.normal();

export const random = [
  source('rand', 'Random numbers, uniform between 0 and 1.', uniform),
  source('randn', 'Random numbers, normal with mean 0 and variance 1.', normal),
  define('randi(high) | randi([low high], m, n, ...)', 'Random whole numbers.', randi),
  define(
    'randperm(n) | randperm(n, k)',
    'The numbers 1 to n, or k of them, in random order.',
    randperm,
  ),
  family(
    'normrnd(mu, sigma) | normrnd(mu, sigma, m, n, ...)',
    'Normal random numbers.',
    (_, sigma) => (sigma < 0 ? NaN : sigma),
    normal,
  ),
  family(
    'unifrnd(a, b) | unifrnd(a, b, m, n, ...)',
    'Random numbers, uniform between a and b.',
    (a, b) => (a > b ? NaN : b - a),
    uniform,
  ),
  define(
    'mvnrnd(mu, Sigma) | mvnrnd(mu, Sigma, n)',
    'Normal random vectors, one in each row.',
    mvnrnd,
  ),
  define(
    'rng(seed) | saved = rng | rng(seed, generator)',
    'Seeds the random numbers of this cell. They are not those of MATLAB.',
    rng,
  ),
];
