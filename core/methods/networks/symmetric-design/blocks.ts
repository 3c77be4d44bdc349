// The symmetric part of the plant as independent diagonal blocks: one, or one for each wavenumber.
import { type Matrix, blocks, maxAbs, range, zeros } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import { deviationBasis } from '../graph/index.ts';
import type { Problem } from './fields.ts';
import { type Pattern, combine, patternOf, sizeOf } from './structure.ts';

/** The symmetric part of V'(A + Σ x_k F_k)V, which occurs `copies` times. V is I if absent. */
export interface Block {
  A: Matrix;
  F: Pattern[];
  V?: Matrix;
  copies: number;
}

const STRUCTURE_TOLERANCE = 1e-9;

const nameOf = (index: number): string => (index === 0 ? 'A' : `F_${index}`);

function requireZeroRowSums(patterns: readonly Pattern[], n: number): void {
  patterns.forEach((pattern, index) => {
    const sums = new Float64Array(n);
    for (const { row, value } of pattern) sums[row] += value;
    const allowed = STRUCTURE_TOLERANCE * sizeOf(pattern);
    const row = sums.findIndex((total) => Math.abs(total) > allowed);
    if (row < 0) return;
    const found = `row ${row + 1} of ${nameOf(index)} sums to ${brief(sums[row])}`;
    throw invalid('consensus', `consensus needs zero row sums in A and every F_k, but ${found}.`);
  });
}

function requireCirculant(patterns: readonly Pattern[], n: number, p: number): void {
  const M = zeros(n);
  patterns.forEach((pattern, index) => {
    for (const { row, column, value } of pattern) M.set(row, column, value);
    const allowed = STRUCTURE_TOLERANCE * sizeOf(pattern);
    const fault = pattern.find(
      ({ row, column, value }) =>
        Math.abs(M.get((row + p) % n, (column + p) % n) - value) > allowed,
    );
    if (fault) {
      const place = (shift: number): string =>
        `(${((fault.row + shift) % n) + 1}, ${((fault.column + shift) % n) + 1})`;
      const found = `entries ${place(0)} and ${place(p)} of ${nameOf(index)} differ`;
      throw invalid(
        'sites',
        `With ${n / p} sites, A and every F_k must be block circulant, but ${found}.`,
      );
    }
    for (const { row, column } of pattern) M.set(row, column, 0);
  });
}

/** The Hermitian part X + iY of Σ_j M_j0 exp(-2πi j κ / N), from the first block column of M. */
function transform(
  firstColumn: Pattern,
  p: number,
  sites: number,
  kappa: number,
): [X: Matrix, Y: Matrix] {
  const [re, im] = [zeros(p), zeros(p)];
  for (const { row, column, value } of firstColumn) {
    const angle = (2 * Math.PI * ((Math.floor(row / p) * kappa) % sites)) / sites;
    re.data[(row % p) * p + column] += value * Math.cos(angle);
    im.data[(row % p) * p + column] -= value * Math.sin(angle);
  }
  return [re.symmetrised(), im.minus(im.T).times(0.5)];
}

/** Wavenumbers κ and N - κ are conjugate, and the real block [X -Y; Y X] stands for both. */
function fourierBlocks(patterns: readonly Pattern[], p: number, sites: number): Block[] {
  const firstColumns = patterns.map((pattern) => pattern.filter(({ column }) => column < p));
  return range(Math.floor(sites / 2) + 1).map((kappa) => {
    const parts = firstColumns.map((entries) => transform(entries, p, sites, kappa));
    const isPaired = kappa > 0 && 2 * kappa < sites;
    const isComplex = isPaired && parts.some(([, Y]) => maxAbs(Y) > 0);
    const [A, ...F] = parts.map(([X, Y]) =>
      isComplex
        ? blocks([
            [X, Y.times(-1)],
            [Y, X],
          ])
        : X,
    );
    return { A, F: F.map(patternOf), copies: isPaired && !isComplex ? 2 : 1 };
  });
}

function symmetricPart(pattern: Pattern, n: number): Pattern {
  const values = new Map(pattern.map(({ row, column, value }) => [row * n + column, value]));
  const isSymmetric = pattern.every(
    ({ row, column, value }) => values.get(column * n + row) === value,
  );
  return isSymmetric ? pattern : patternOf(combine(zeros(n), [pattern], [1]).symmetrised());
}

export function blocksOf({ A, F, consensus, sites }: Problem): Block[] {
  const n = A.rows;
  const patterns = [patternOf(A), ...F];
  if (consensus && sites > 1) throw invalid('sites', 'Give consensus or sites, but not both.');
  if (consensus && n === 1) throw invalid('consensus', 'consensus needs at least two nodes.');
  if (n % sites !== 0)
    throw invalid('sites', `sites must divide the ${n} states, but it is ${sites}.`);
  if (sites > 1) {
    requireCirculant(patterns, n, n / sites);
    return fourierBlocks(patterns, n / sites, sites);
  }
  if (consensus) requireZeroRowSums(patterns, n);
  const V = consensus ? deviationBasis(n) : undefined;
  return [{ A: A.symmetrised(), F: F.map((pattern) => symmetricPart(pattern, n)), V, copies: 1 }];
}
