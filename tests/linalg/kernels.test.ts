import { expect, test, vi } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import { plainWorkspace } from '../../core/linalg/kernels/plain.ts';
import { simdWorkspace } from '../../core/linalg/kernels/simd.ts';
import { expectNear } from './samples.ts';

const ROOM = 2000;
const LENGTHS = [0, 1, 2, 3, 4, 5, 7, 8, 9, 17];

const CALLS = {
  dot: (m, n) => [n, 1 + m, 500],
  dotPairs: (m, n) => [n, 1 + m, 19, 500, m, 1001],
  axpy: (m, n) => [n, 0.3, 1 + m, 500],
  rotate: (m, n) => [n, 1 + m, 500, 0.6, -0.8],
  rotateColumns: (m, n) => [m, 1 + n, 19, 0.6, -0.8],
  reflectLeft: (m, n) => [m, n, 3, 19, 500, 0.4],
  reflectRight: (m, n) => [m, n, 3, 19, 500, 0.4],
  reflectThreeRows: (m, n) => [n, 1 + m, 19, 0.2, -0.7, 1.3],
  reflectThreeColumns: (m, n) => [m, 1 + n, 19, 0.2, -0.7, 1.3],
  multiplyAdd: (m, n) => [m, n, (m + n) % 7, -2, 1, 1, 19, 500, 19, 1, 1001, 21],
};

test.each(Object.entries(CALLS))('%s leaves the same heap with and without SIMD', (name, args) => {
  const spaces = [simdWorkspace(ROOM), plainWorkspace(ROOM)];
  const contents = new la.Random(1).normalMatrix(ROOM, 1);
  for (const m of LENGTHS) {
    for (const n of LENGTHS) {
      const [fast, plain] = spaces.map((space) => {
        space.heap.set(contents.data);
        space.heap[0] = space[name](...args(m, n)) ?? 0;
        return new la.Matrix(ROOM, 1, space.heap.slice(0, ROOM));
      });
      expectNear(fast, plain, 1e-14);
    }
  }
});

test('products of every shape and transposition match their definition', () => {
  const random = new la.Random(2);
  const sizes = [0, 1, 3, 6, 29];
  const shapes = sizes.flatMap((m) => sizes.flatMap((n) => sizes.map((k) => [m, n, k])));
  for (const [m, n, k] of [...shapes, [197, 6, 261]]) {
    const [A, B] = [random.normalMatrix(m, k), random.normalMatrix(k, n)];
    const entry = (i, j) => la.sum(la.range(k).map((p) => A.get(i, p) * B.get(p, j)));
    const product = la.tabulate(m, n, entry);
    expectNear(A.times(B), product);
    expectNear(A.timesTransposed(B.T), product);
    expectNear(A.T.transposedTimes(B), product);
    expectNear(la.gram(A), A.times(A.T));
  }
});

test('an infinite entry spoils only its own row of a product', () => {
  const product = la.ones(9).set(8, 8, Infinity).times(la.ones(9));
  expect(product.data).toEqual(la.tabulate(9, 9, (i) => (i === 8 ? Infinity : 9)).data);
});

test('without WebAssembly, a pool falls back on the plain kernels', () => {
  expect(simdWorkspace(4)).not.toBeNull();
  vi.stubGlobal('WebAssembly', undefined);
  try {
    const space = la.workspacePool()(4);
    space.heap.set([4, 2, 2, 10]);
    expect(la.choleskyInPlace(space, 0, 2)).toBe(true);
    expect(space.dot(2, 2, 2)).toBe(10);
  } finally {
    vi.unstubAllGlobals();
  }
});

test('doubled precision keeps what a product cancels', () => {
  const [big, small] = [2 ** 40, 2 ** -40];
  const A = new la.Precise(la.row([big + 1, small, -big]));
  const product = A.times(la.column([big - 1, 3 * big, big]));
  expect(product.high.get(0, 0)).toBe(2);
});
