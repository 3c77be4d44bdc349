import { spawnSync } from 'node:child_process';

/** Peers run on one thread, and no certificate store slows the start of Node. */
const ENVIRONMENT = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
delete ENVIRONMENT.NODE_EXTRA_CA_CERTS;

/** The least of repeated measurements, in ms: at least `least` of them, and more for `seconds`. */
export function bestOf(measure, { least = 3, seconds = 0.7 } = {}) {
  const end = performance.now() + 1000 * seconds;
  let best = Infinity;
  for (let count = 0; count < least || performance.now() < end; count++) {
    best = Math.min(best, measure());
  }
  return best;
}

export function elapsed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The time of the work once it is warm. */
export const warm = (work, options?) => bestOf(() => elapsed(work), options);

export function run(command, args, options = {}) {
  const settings = { encoding: 'utf8', env: ENVIRONMENT, maxBuffer: 1 << 29, ...options };
  const start = performance.now();
  const result = spawnSync(command, args, settings);
  return { ...result, ms: performance.now() - start };
}
