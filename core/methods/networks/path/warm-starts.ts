import type { Matrix } from '../../../linalg/index.ts';

/** How a design is carried from one frame of a drag to the next. */
export interface Restartable<Design> {
  save: (design: Design) => Matrix[];
  /** Gives nothing if the saved design does not suit the problem as it now is. */
  resume: (saved: readonly Matrix[]) => Design | undefined;
}

/** The answers of earlier frames, newest first. `round` counts the reweightings. */
export type PathMemo = readonly { gamma: number; round: number; saved: Matrix[] }[];

/** Beyond the answers of the newest frame. */
const OLDER_KEPT = 24;

export function isSameShape(A: Matrix | undefined, B: Matrix): A is Matrix {
  return A?.rows === B.rows && A.columns === B.columns;
}

/** While a control is dragged, each solve starts from the remembered answer nearest below it. */
export class WarmStarts<Design> {
  private readonly fresh: PathMemo[number][] = [];

  constructor(
    private readonly problem: Partial<Restartable<Design>>,
    private readonly earlier: PathMemo = [],
  ) {}

  find(gamma: number, round: number): Design | undefined {
    // An answer of this frame fits the data exactly, so a remembered one must be nearer to win.
    const reached = this.fresh.findLast((answer) => answer.round === round)?.gamma ?? -1;
    const nearest = this.earlier
      .filter((answer) => answer.round === round && answer.gamma <= gamma && answer.gamma > reached)
      .sort((a, b) => b.gamma - a.gamma)
      .at(0);
    return nearest && this.problem.resume?.(nearest.saved);
  }

  keep(gamma: number, round: number, design: Design): void {
    const saved = this.problem.save?.(design);
    if (saved) this.fresh.push({ gamma, round, saved });
  }

  get memo(): PathMemo {
    const solved = new Set(this.fresh.map(({ gamma }) => gamma));
    const older = this.earlier.filter(({ gamma }) => !solved.has(gamma));
    return [...this.fresh, ...older.slice(0, OLDER_KEPT)];
  }
}
