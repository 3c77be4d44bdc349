import { fileURLToPath } from 'node:url';

/** Its published entry wraps one CommonJS file, from which a bundler can leave nothing out. */
export const ML_MATRIX_SOURCE = {
  find: /^ml-matrix$/,
  replacement: fileURLToPath(new URL('src/index.js', import.meta.resolve('ml-matrix'))),
};
