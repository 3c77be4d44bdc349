import type { Workspace } from './kernels.ts';
import { plainWorkspace } from './plain.ts';
import { simdWorkspace } from './simd.ts';

/** Enough for most problems, in numbers: 4 MB, of which only what is touched takes up memory. */
const LEAST = 2 ** 19;

/** A heap above this size is given back after so many requests in a row that are far smaller. */
const LARGE = 2 ** 23;
const SMALL_REQUESTS = 1000;

/** Makes a function like `workspace` with memory of its own, which no other routine touches. */
export function workspacePool(): (size: number) => Workspace {
  let current: Workspace | undefined;
  let smallRequests = 0;
  return (size) => {
    const held = current?.heap.length ?? 0;
    smallRequests = held > LARGE && size < held / 16 ? smallRequests + 1 : 0;
    if (!current || held < size || smallRequests > SMALL_REQUESTS) {
      const room = Math.max(LEAST, Math.ceil(1.5 * size));
      current = simdWorkspace(room) ?? plainWorkspace(room);
    }
    return current;
  };
}

/**
 * Room for `size` numbers, with arbitrary contents. All of this layer shares it: a routine copies
 * its result out before it calls another routine that may ask for it, as a matrix product does.
 */
export const workspace = workspacePool();
