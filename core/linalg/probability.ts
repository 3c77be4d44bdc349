import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { tabulate } from './construct.ts';
import type { Matrix } from './matrix.ts';

/** P(Z ≤ z) for a standard normal Z. */
export function normalCdf(z: number): number {
  return normalTail(-z);
}

/** P(Z > z), accurate far into the tail. */
export function normalTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/** The z with P(Z ≤ z) = p. For a small risk δ, −normalQuantile(δ) is more accurate than 1 − δ. */
export function normalQuantile(p: number): number {
  return 0 - Math.SQRT2 * erfcinv(2 * p);
}

/** Random numbers that depend on the seed alone, which is a 32-bit integer. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number) {
    const generator = xoroshiro128plus(seed);
    // Neighbouring seeds start with nearly equal outputs; a jump parts them.
    generator.jump();
    this.generator = generator;
  }

  /** In [0, 1). */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** One of 0, 1, ..., count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** With mean 0 and variance 1, by the Box–Muller transform. */
  normal(): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return radius * Math.cos(2 * Math.PI * this.uniform());
  }

  uniformMatrix(rows: number, columns: number): Matrix {
    return tabulate(rows, columns, () => this.uniform());
  }

  normalMatrix(rows: number, columns: number): Matrix {
    return tabulate(rows, columns, () => this.normal());
  }
}

/** √(a' Sigma a): the standard deviation of a'x, if x has the covariance Sigma. */
export function deviationAlong(a: Matrix, Sigma: Matrix): number {
  let variance = 0;
  for (let i = 0; i < a.size; i++) {
    for (let j = 0; j < a.size; j++) variance += a.data[i] * Sigma.get(i, j) * a.data[j];
  }
  return Math.sqrt(Math.max(variance, 0));
}
