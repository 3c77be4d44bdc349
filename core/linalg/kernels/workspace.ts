import type { Kernels } from './kernels.ts';
import { plainKernels } from './plain.ts';

/** Scratch memory, and the kernels that work on it. */
export interface Workspace extends Kernels {
  heap: Float64Array;
}

/** Makes a function like `workspace` with memory of its own, which no other routine touches. */
export function workspacePool(): (size: number) => Workspace {
  let current: Workspace | undefined;
  return (size) => {
    if (!current || current.heap.length < size) {
      const heap = new Float64Array(2 * size);
      current = { heap, ...plainKernels(heap) };
    }
    return current;
  };
}

/**
 * Room for `size` numbers, with arbitrary contents. All of this layer shares it: a routine copies
 * its result out before it calls another routine that may ask for it, as a matrix product does.
 */
export const workspace = workspacePool();
