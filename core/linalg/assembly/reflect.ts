import { addProduct, address, bytes, gather, scatter, sumOfLanes } from './memory';
import { axpy, dot } from './vector';

export function reflectLeft(m: i32, n: i32, M: i32, stride: i32, v: i32, tau: f64): void {
  const step = bytes(stride);
  const start = address(v);
  const end = start + bytes(m);
  const factor = f64x2.splat(-tau);
  let top = address(M);
  // Eight columns at a time, whose products with v stay in registers.
  for (; n >= 8; n -= 8, top += 64) {
    let w0 = f64x2.splat(0);
    let w1 = w0;
    let w2 = w0;
    let w3 = w0;
    for (let p = top, q = start; q < end; p += step, q += 8) {
      const weight = v128.load64_splat(q);
      w0 = addProduct(w0, weight, v128.load(p));
      w1 = addProduct(w1, weight, v128.load(p, 16));
      w2 = addProduct(w2, weight, v128.load(p, 32));
      w3 = addProduct(w3, weight, v128.load(p, 48));
    }
    for (let p = top, q = start; q < end; p += step, q += 8) {
      const weight = f64x2.mul(factor, v128.load64_splat(q));
      v128.store(p, addProduct(v128.load(p), weight, w0));
      v128.store(p, addProduct(v128.load(p, 16), weight, w1), 16);
      v128.store(p, addProduct(v128.load(p, 32), weight, w2), 32);
      v128.store(p, addProduct(v128.load(p, 48), weight, w3), 48);
    }
  }
  for (; n > 0; n--, top += 8) {
    let w: f64 = 0;
    for (let p = top, q = start; q < end; p += step, q += 8) w += load<f64>(q) * load<f64>(p);
    for (let p = top, q = start; q < end; p += step, q += 8) {
      store<f64>(p, load<f64>(p) - tau * load<f64>(q) * w);
    }
  }
}

export function reflectRight(m: i32, n: i32, M: i32, stride: i32, v: i32, tau: f64): void {
  for (; m >= 4; m -= 4, M += 4 * stride) reflectFourRows(n, address(M), bytes(stride), v, tau);
  for (; m > 0; m--, M += stride) axpy(n, -tau * dot(n, M, v), v, M);
}

/** Four rows share each load of v. */
function reflectFourRows(n: i32, row0: usize, step: usize, v: i32, tau: f64): void {
  const row1 = row0 + step;
  const row2 = row1 + step;
  const row3 = row2 + step;
  const start = address(v);
  const paired = bytes(n & ~1);
  let w0 = f64x2.splat(0);
  let w1 = w0;
  let w2 = w0;
  let w3 = w0;
  for (let j: usize = 0; j < paired; j += 16) {
    const part = v128.load(start + j);
    w0 = addProduct(w0, part, v128.load(row0 + j));
    w1 = addProduct(w1, part, v128.load(row1 + j));
    w2 = addProduct(w2, part, v128.load(row2 + j));
    w3 = addProduct(w3, part, v128.load(row3 + j));
  }
  w0 = finishRow(n, row0, start, w0, tau);
  w1 = finishRow(n, row1, start, w1, tau);
  w2 = finishRow(n, row2, start, w2, tau);
  w3 = finishRow(n, row3, start, w3, tau);
  for (let j: usize = 0; j < paired; j += 16) {
    const part = v128.load(start + j);
    v128.store(row0 + j, addProduct(v128.load(row0 + j), w0, part));
    v128.store(row1 + j, addProduct(v128.load(row1 + j), w1, part));
    v128.store(row2 + j, addProduct(v128.load(row2 + j), w2, part));
    v128.store(row3 + j, addProduct(v128.load(row3 + j), w3, part));
  }
}

/** Returns −τ row · v in both lanes, and reflects the last entry if the length is odd. */
function finishRow(n: i32, row: usize, v: usize, partial: v128, tau: f64): v128 {
  if ((n & 1) == 0) return f64x2.splat(-tau * sumOfLanes(partial));
  const last = bytes(n - 1);
  const factor = -tau * (sumOfLanes(partial) + load<f64>(row + last) * load<f64>(v + last));
  store<f64>(row + last, load<f64>(row + last) + factor * load<f64>(v + last));
  return f64x2.splat(factor);
}

export function reflectThreeRows(n: i32, M: i32, stride: i32, v1: f64, v2: f64, tau: f64): void {
  const step = bytes(stride);
  const second = f64x2.splat(v1);
  const third = f64x2.splat(v2);
  const factor = f64x2.splat(-tau);
  let p = address(M);
  for (; n >= 2; n -= 2, p += 16) {
    const x = v128.load(p);
    const y = v128.load(p + step);
    const z = v128.load(p + 2 * step);
    const w = f64x2.mul(factor, addProduct(addProduct(x, second, y), third, z));
    v128.store(p, f64x2.add(x, w));
    v128.store(p + step, addProduct(y, second, w));
    v128.store(p + 2 * step, addProduct(z, third, w));
  }
  if (n > 0) reflectTriple(p, step, v1, v2, tau);
}

export function reflectThreeColumns(m: i32, M: i32, stride: i32, v1: f64, v2: f64, tau: f64): void {
  const step = bytes(stride);
  const second = f64x2.splat(v1);
  const third = f64x2.splat(v2);
  const factor = f64x2.splat(-tau);
  let p = address(M);
  for (; m >= 2; m -= 2, p += 2 * step) {
    const q = p + step;
    const x = gather(p, q);
    const y = gather(p + 8, q + 8);
    const z = gather(p + 16, q + 16);
    const w = f64x2.mul(factor, addProduct(addProduct(x, second, y), third, z));
    scatter(p, q, f64x2.add(x, w));
    scatter(p + 8, q + 8, addProduct(y, second, w));
    scatter(p + 16, q + 16, addProduct(z, third, w));
  }
  if (m > 0) reflectTriple(p, 8, v1, v2, tau);
}

function reflectTriple(p: usize, step: usize, v1: f64, v2: f64, tau: f64): void {
  const w = tau * (load<f64>(p) + v1 * load<f64>(p + step) + v2 * load<f64>(p + 2 * step));
  store<f64>(p, load<f64>(p) - w);
  store<f64>(p + step, load<f64>(p + step) - v1 * w);
  store<f64>(p + 2 * step, load<f64>(p + 2 * step) - v2 * w);
}
