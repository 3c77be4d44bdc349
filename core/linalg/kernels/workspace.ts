import type { Kernels } from './kernels.ts';
import { plainKernels } from './plain.ts';

/** Scratch memory, and the kernels that work on it. */
export interface Workspace extends Kernels {
  heap: Float64Array;
}

let current: Workspace | undefined;

/**
 * Room for `size` numbers, with arbitrary contents. There is only one workspace: a routine copies
 * its result out before it calls another routine that may ask for it, as a matrix product does.
 */
export function workspace(size: number): Workspace {
  if (!current || current.heap.length < size) {
    const heap = new Float64Array(2 * size);
    current = { heap, ...plainKernels(heap) };
  }
  return current;
}
