import { addProduct, address, bytes, sumOfLanes } from './memory';

export function dot(n: i32, x: i32, y: i32): f64 {
  let p = address(x);
  let q = address(y);
  let even = f64x2.splat(0);
  let odd = even;
  for (; n >= 4; n -= 4, p += 32, q += 32) {
    even = addProduct(even, v128.load(p), v128.load(q));
    odd = addProduct(odd, v128.load(p, 16), v128.load(q, 16));
  }
  let total = sumOfLanes(f64x2.add(even, odd));
  for (; n > 0; n--, p += 8, q += 8) total += load<f64>(p) * load<f64>(q);
  return total;
}

export function axpy(n: i32, a: f64, x: i32, y: i32): void {
  let p = address(x);
  let q = address(y);
  const factor = f64x2.splat(a);
  for (; n >= 4; n -= 4, p += 32, q += 32) {
    v128.store(q, addProduct(v128.load(q), factor, v128.load(p)));
    v128.store(q, addProduct(v128.load(q, 16), factor, v128.load(p, 16)), 16);
  }
  for (; n > 0; n--, p += 8, q += 8) store<f64>(q, load<f64>(q) + a * load<f64>(p));
}

export function rotate(n: i32, x: i32, y: i32, c: f64, s: f64): void {
  let p = address(x);
  let q = address(y);
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (; n >= 2; n -= 2, p += 16, q += 16) {
    const first = v128.load(p);
    const second = v128.load(q);
    v128.store(p, addProduct(f64x2.mul(cosine, first), sine, second));
    v128.store(q, f64x2.sub(f64x2.mul(cosine, second), f64x2.mul(sine, first)));
  }
  if (n > 0) {
    const first = load<f64>(p);
    const second = load<f64>(q);
    store<f64>(p, c * first + s * second);
    store<f64>(q, c * second - s * first);
  }
}

export function rotateColumns(m: i32, M: i32, stride: i32, c: f64, s: f64): void {
  const step = bytes(stride);
  const fromFirst = f64x2(c, -s);
  const fromSecond = f64x2(s, c);
  for (let p = address(M); m > 0; m--, p += step) {
    const part = f64x2.mul(fromFirst, v128.load64_splat(p));
    v128.store(p, addProduct(part, fromSecond, v128.load64_splat(p, 8)));
  }
}

export function dotPairs(n: i32, x: i32, xStep: i32, y: i32, yStep: i32, out: i32): void {
  const nextX = bytes(xStep);
  const nextY = bytes(yStep);
  let p = address(x);
  let q = address(y);
  let sum00 = f64x2.splat(0);
  let sum01 = sum00;
  let sum10 = sum00;
  let sum11 = sum00;
  if (n & 1) {
    sum00 = f64x2(load<f64>(p) * load<f64>(q), 0);
    sum01 = f64x2(load<f64>(p) * load<f64>(q + nextY), 0);
    sum10 = f64x2(load<f64>(p + nextX) * load<f64>(q), 0);
    sum11 = f64x2(load<f64>(p + nextX) * load<f64>(q + nextY), 0);
    p += 8;
    q += 8;
  }
  for (; n >= 2; n -= 2, p += 16, q += 16) {
    const x0 = v128.load(p);
    const x1 = v128.load(p + nextX);
    const y0 = v128.load(q);
    const y1 = v128.load(q + nextY);
    sum00 = addProduct(sum00, x0, y0);
    sum01 = addProduct(sum01, x0, y1);
    sum10 = addProduct(sum10, x1, y0);
    sum11 = addProduct(sum11, x1, y1);
  }
  const to = address(out);
  store<f64>(to, sumOfLanes(sum00));
  store<f64>(to, sumOfLanes(sum01), 8);
  store<f64>(to, sumOfLanes(sum10), 16);
  store<f64>(to, sumOfLanes(sum11), 24);
}
