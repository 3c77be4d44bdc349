// Seeded conic problems whose answer is known by construction.
import { SparseMatrix, placeCones } from '../../core/conic/index.ts';
import { pack, unpack } from '../../core/conic/membership.ts';
import { Random, qr, symmetricEigenvalues, tabulate } from '../../core/linalg/index.ts';

export const dot = (x, y) => x.reduce((total, value, i) => total + value * y[i], 0);

/** A strictly complementary pair (s, z) on the boundary of a cone. */
function complementaryPair({ kind, size }, random) {
  const positive = () => 0.2 + random.uniform();
  const draw = (entry) => Array.from({ length: size }, entry);
  if (kind === 'zero') return [draw(() => 0), draw(() => random.normal())];
  if (kind === 'secondOrder') {
    const tail = draw(() => random.normal()).slice(1);
    const length = Math.hypot(...tail);
    return [
      [length, ...tail],
      [length, ...tail.map((value) => -value)],
    ];
  }
  const isActive = draw(() => random.uniform() < 0.5);
  const pair = [true, false].map((side) => isActive.map((is) => (is === side ? 0 : positive())));
  if (kind === 'nonnegative') return pair;
  const { Q } = qr(random.normalMatrix(size, size));
  return pair.map((values) => [...pack(Q.map((entry, _, j) => entry * values[j]).times(Q.T))]);
}

/** `spread` is the number of decades over which the variables' units range. */
export function plantedProblem(seed, { quadratic = false, spread = 0 } = {}) {
  const random = new Random(seed);
  const kinds = ['zero', 'nonnegative', 'secondOrder', 'semidefinite'];
  const cones = Array.from({ length: 3 + random.integer(6) }, () => ({
    kind: kinds[random.integer(4)],
    size: 2 + random.integer(5),
  }));
  const pairs = cones.map((cone) => complementaryPair(cone, random));
  const [s, z] = [0, 1].map((side) => new Float64Array(pairs.flatMap((pair) => pair[side])));
  const n = Math.ceil(s.length * (0.4 + 0.4 * random.uniform()));
  const units = Array.from({ length: n }, () => 10 ** (spread * (random.uniform() - 0.5)));
  const entry = (_, j) => (random.uniform() < 0.6 ? random.normal() / units[j] : 0);
  const A = SparseMatrix.fromDense(tabulate(s.length, n, entry));
  const P = quadratic
    ? SparseMatrix.fromDense(tabulate(3, n, entry)).gram(1)
    : SparseMatrix.zero(n, n);
  const x = new Float64Array(units.map((unit) => unit * random.normal()));

  const b = s.slice();
  A.multiplyAdd(1, x, b);
  const Px = new Float64Array(n);
  P.multiplyAdd(1, x, Px);
  const q = Px.map((value) => -value);
  A.multiplyAddTransposed(-1, z, q);
  return { problem: { P, q, constant: 0, A, b, cones }, cost: dot(x, Px) / 2 + dot(q, x) };
}

/** How far a vector lies outside the cones, zero cones aside. */
export function outside(vector, cones) {
  const depths = placeCones(cones).map(({ kind, size, start, end }) => {
    const part = vector.subarray(start, end);
    if (kind === 'zero') return 0;
    if (kind === 'nonnegative') return Math.min(...part);
    if (kind === 'secondOrder') return part[0] - Math.hypot(...part.subarray(1));
    return symmetricEigenvalues(unpack(size, part))[0];
  });
  return Math.max(0, -Math.min(...depths));
}
