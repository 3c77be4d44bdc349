// AssemblyScript: the SIMD version of ../kernels/kernels.ts, which says what each function does.

export { HEAP } from './memory';
export { multiplyAdd } from './product';
export { reflectLeft, reflectRight, reflectThreeColumns, reflectThreeRows } from './reflect';
export { axpy, dot, dotPairs, rotate, rotateColumns } from './vector';
