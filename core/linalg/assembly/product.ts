import { addProduct, address, BLOCK_ROWS, bytes, gather, PANEL_BYTES, PANEL_DEPTH } from './memory';

/**
 * C is made in tiles of 4 by 4, each held in eight registers. Both factors are first copied into
 * panels, four numbers wide, in the order in which the tiles read them: one panel of B, which
 * stays in the first-level cache, and a block of panels of A, which stays in the second.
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
  for (let p = 0; p < k; p += PANEL_DEPTH) {
    const depth = min(PANEL_DEPTH, k - p);
    const panel = bytes(4 * depth);
    for (let top = 0; top < m; top += BLOCK_ROWS) {
      const end = min(top + BLOCK_ROWS, m);
      for (let i = top, a = PANEL_BYTES; i < end; i += 4, a += panel) {
        pack(a, panel, min(4, end - i), A + i * aRow + p * aColumn, aRow, aColumn);
      }
      for (let j = 0; j < n; j += 4) {
        const width = min(4, n - j);
        pack(0, panel, width, B + p * bRow + j * bColumn, bColumn, bRow);
        for (let i = top, a = PANEL_BYTES; i < end; i += 4, a += panel) {
          const c = address(C + i * cRow + j);
          inline.always(tile(min(4, end - i), width, panel, alpha, a, c, bytes(cRow)));
        }
      }
    }
  }
}

/** Lines that are missing from the four repeat the last one; what they give is never stored. */
function pack(to: usize, panel: usize, lines: i32, first: i32, apart: i32, along: i32): void {
  const end = to + panel;
  const step = bytes(along);
  let from = address(first);
  if (lines == 4 && apart == 1) {
    for (; to < end; to += 32, from += step) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
    return;
  }
  const second = bytes(min(1, lines - 1) * apart);
  const third = bytes(min(2, lines - 1) * apart);
  const fourth = bytes((lines - 1) * apart);
  for (; to < end; to += 32, from += step) {
    v128.store(to, gather(from, from + second));
    v128.store(to, gather(from + third, from + fourth), 16);
  }
}

function tile(
  height: i32,
  width: i32,
  panel: usize,
  alpha: f64,
  a: usize,
  c: usize,
  cStep: usize,
): void {
  let left0 = f64x2.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  let b: usize = 0;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a + b);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    factor = v128.load64_splat(a + b, 8);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load64_splat(a + b, 16);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load64_splat(a + b, 24);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
    b += 32;
  } while (b < panel);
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
