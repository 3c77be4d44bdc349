import { addProduct, address, bytes, PANEL_ROWS } from './memory';

/** Rows of A taken together, so that they stay in the second-level cache. */
const BLOCK_ROWS: i32 = 192;

/** With more rows of A than this, copying B into the panel pays for itself. */
const PACKING_ROWS: i32 = 24;

/**
 * C is made in tiles of 4 by 4, each held in eight registers. A is read where it lies. So is B, if
 * its rows are contiguous and little used; otherwise four columns at a time go to the panel.
 */
export function multiplyAdd(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  A: i32,
  aRow: i32,
  aColumn: i32,
  B: i32,
  bRow: i32,
  bColumn: i32,
  C: i32,
  cRow: i32,
): void {
  for (let p = 0; p < k; p += PANEL_ROWS) {
    const depth = min(PANEL_ROWS, k - p);
    for (let top = 0; top < m; top += BLOCK_ROWS) {
      const end = min(top + BLOCK_ROWS, m);
      for (let j = 0; j < n; j += 4) {
        const width = min(4, n - j);
        let b = address(B + p * bRow + j * bColumn);
        let bStep = bytes(bRow);
        if (width < 4 || bColumn != 1 || m > PACKING_ROWS) {
          pack(depth, width, b, bStep, bytes(bColumn));
          b = 0;
          bStep = 32;
        }
        for (let i = top; i < end; i += 4) {
          const a = address(A + i * aRow + p * aColumn);
          const c = address(C + i * cRow + j);
          // prettier-ignore
          tile(min(4, end - i), width, depth, alpha, a, bytes(aRow), bytes(aColumn), b, bStep, c, bytes(cRow));
        }
      }
    }
  }
}

/** Missing columns repeat the last one; what they give is never stored. */
function pack(depth: i32, width: i32, b: usize, rowStep: usize, columnStep: usize): void {
  const second = <usize>min(1, width - 1) * columnStep;
  const third = <usize>min(2, width - 1) * columnStep;
  const fourth = <usize>(width - 1) * columnStep;
  for (let to: usize = 0; depth > 0; depth--, b += rowStep, to += 32) {
    store<f64>(to, load<f64>(b));
    store<f64>(to, load<f64>(b + second), 8);
    store<f64>(to, load<f64>(b + third), 16);
    store<f64>(to, load<f64>(b + fourth), 24);
  }
}

/** Missing rows repeat the last one, as in `pack`. */
function tile(
  height: i32,
  width: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  aRowStep: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  c: usize,
  cStep: usize,
): void {
  const second = <usize>min(1, height - 1) * aRowStep;
  const third = <usize>min(2, height - 1) * aRowStep;
  const fourth = <usize>(height - 1) * aRowStep;
  let left0 = f64x2.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    factor = v128.load64_splat(a + second);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load64_splat(a + third);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load64_splat(a + fourth);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
    a += aStep;
    b += bStep;
  } while (--depth > 0);
  const scale = f64x2.splat(alpha);
  inline.always(addRow(c, width, scale, left0, right0));
  if (height > 1) inline.always(addRow(c + cStep, width, scale, left1, right1));
  if (height > 2) inline.always(addRow(c + 2 * cStep, width, scale, left2, right2));
  if (height > 3) inline.always(addRow(c + 3 * cStep, width, scale, left3, right3));
}

function addRow(c: usize, width: i32, scale: v128, left: v128, right: v128): void {
  if (width > 1) v128.store(c, addProduct(v128.load(c), scale, left));
  else v128.store64_lane(c, addProduct(v128.load64_zero(c), scale, left), 0);
  if (width > 3) v128.store(c, addProduct(v128.load(c, 16), scale, right), 16);
  else if (width > 2)
    v128.store64_lane(c, addProduct(v128.load64_zero(c, 16), scale, right), 0, 16);
}
