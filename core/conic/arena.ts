import { type Workspace, workspacePool } from '../linalg/index.ts';

const solverWorkspace = workspacePool();

/**
 * The memory in which the dense kernels work during one solve. Every part of the solver claims
 * its room when it is constructed, and reads `space` only after all have done so.
 */
export class Arena {
  private kept = 0;
  private scratchSize = 0;
  private opened?: Workspace;

  /** The index of room that keeps its contents. They are arbitrary at first. */
  claim(size: number): number {
    const start = this.kept;
    // Indices that V8 knows to be small integers keep the inner loops free of conversions.
    this.kept = (start + size) | 0;
    return start;
  }

  /** Asks for this much room at `scratch`, which everyone shares. */
  claimScratch(size: number): void {
    this.scratchSize = Math.max(this.scratchSize, size);
  }

  get scratch(): number {
    return this.kept;
  }

  get space(): Workspace {
    this.opened ??= solverWorkspace(this.kept + this.scratchSize);
    return this.opened;
  }
}
