export * from './construct.ts';
export * from './errors.ts';
export * from './gemm.ts';
export * from './matrix.ts';
