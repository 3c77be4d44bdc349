// AssemblyScript. Memory opens with the panels of the matrix product; the heap follows them.

/** The most terms of a product that are summed in one pass. */
export const PANEL_DEPTH: i32 = 160;
export const PANEL_BYTES: usize = <usize>PANEL_DEPTH * 32;

/** The most rows of the left factor that are held in panels at once. */
export const BLOCK_ROWS: i32 = 320;

/** The byte at which the heap starts. */
export const HEAP: usize = PANEL_BYTES * <usize>(1 + BLOCK_ROWS / 4);

/** The byte at which an entry of the heap lies. */
export function address(index: i32): usize {
  return ((<usize>index) << 3) + HEAP;
}

/** The size of so many numbers. */
export function bytes(count: i32): usize {
  return (<usize>count) << 3;
}

/** y + a x */
export function addProduct(y: v128, a: v128, x: v128): v128 {
  return f64x2.add(y, f64x2.mul(a, x));
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Two numbers that lie apart, as one pair. */
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function scatter(first: usize, second: usize, pair: v128): void {
  v128.store64_lane(first, pair, 0);
  v128.store64_lane(second, pair, 1);
}
