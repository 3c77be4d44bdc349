export * from './cholesky.ts';
export * from './construct.ts';
export * from './errors.ts';
export * from './gemm.ts';
export { determinant, inverse, LU, solve } from './lu.ts';
export * from './matrix.ts';
export * from './norms.ts';
export * from './probability.ts';
export * from './qr.ts';
export * from './scaling.ts';
export {
  leastSquares,
  nullSpace,
  orthonormalRange,
  polar,
  pseudoInverse,
  rank,
  singularValues,
  spectralNorm,
  svd,
  truncatedSvd,
  type Svd,
} from './svd.ts';
export * from './symmetric.ts';
export * from './triangular.ts';
