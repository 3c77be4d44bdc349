import { plainKernels } from '../linalg/kernels/plain.ts';
import type { Workspace } from '../linalg/kernels/workspace.ts';
export type { Workspace };
export function workspacePool(): (size: number) => Workspace {
  return (size) => {
    const heap = new Float64Array(size);
    return { heap, ...plainKernels(heap) };
  };
}
export function choleskyInPlace({ heap: L }: Workspace, M: number, n: number): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let total = L[M + i * n + j];
      for (let k = 0; k < j; k++) total -= L[M + i * n + k] * L[M + j * n + k];
      if (i === j && !(total > 0)) return false;
      L[M + i * n + j] = i === j ? Math.sqrt(total) : total / L[M + j * n + j];
    }
  }
  return true;
}
