// Seeded conic problems whose answer is known by construction.
import { SparseBuilder, SparseMatrix, packedIndex, placeCones } from '../../core/conic/index.ts';
import { Random, qr, symmetricEigenvalues, tabulate } from '../../core/linalg/index.ts';

export const dot = (x, y) => x.reduce((total, value, i) => total + value * y[i], 0);

function pack(M) {
  const packed = [];
  for (let i = 0; i < M.rows; i++) {
    for (let j = 0; j <= i; j++) packed.push(M.get(i, j) * (i === j ? 1 : Math.SQRT2));
  }
  return packed;
}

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
  return pair.map((values) => pack(Q.map((entry, _, j) => entry * values[j]).times(Q.T)));
}

function sparseFrom(M) {
  const builder = new SparseBuilder(M.columns);
  for (const row of M.to2DArray()) {
    row.forEach((value, j) => builder.add(j, value));
    builder.endRow();
  }
  return builder.finish();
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
  const A = sparseFrom(tabulate(s.length, n, entry));
  const P = quadratic ? sparseFrom(tabulate(3, n, entry)).gram(1) : SparseMatrix.zero(n, n);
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
    const entry = (i, j) => part[packedIndex(Math.max(i, j), Math.min(i, j))];
    const M = tabulate(size, size, (i, j) => entry(i, j) * (i === j ? 1 : Math.SQRT1_2));
    return symmetricEigenvalues(M)[0];
  });
  return Math.max(0, -Math.min(...depths));
}
