import type { Kernels, Workspace } from './kernels.ts';
import { SIMD_MODULE } from './simd.generated.ts';

const PAGE_BYTES = 65536;

/** Room for what the module keeps ahead of the heap. */
const PANEL_PAGES = 7;

/** The kernels count bytes in 32 bits. */
const MOST_PAGES = 32000;

type Exports = Kernels & { HEAP: WebAssembly.Global };

let compiled: WebAssembly.Module | null | undefined;

/**
 * A workspace of at least `size` numbers with the SIMD kernels; `null` if the engine lacks
 * WebAssembly or SIMD, forbids compiling it, or has no such memory to give.
 *
 * The memory never grows. That would detach its buffer, and after one detachment V8 checks for
 * another at every access to any typed array.
 */
export function simdWorkspace(size: number): Workspace | null {
  const pages = Math.ceil((8 * size) / PAGE_BYTES) + PANEL_PAGES;
  if (compiled === undefined) compiled = compile();
  if (!compiled || pages > MOST_PAGES) return null;
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const instance = new WebAssembly.Instance(compiled, { env: { memory } });
    const { HEAP, ...kernels } = instance.exports as unknown as Exports;
    return { ...kernels, heap: new Float64Array(memory.buffer, Number(HEAP.value)) };
  } catch {
    return null;
  }
}

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(SIMD_MODULE), (c) => c.charCodeAt(0)));
  } catch {
    return null;
  }
}
