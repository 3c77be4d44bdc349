/** Iterations in a row that may pass without progress. */
const PATIENCE = 8;
/** The same, once there is an answer and rounding is the likely cause. */
const LATE_PATIENCE = 3;
/** Below this μ, only a better answer is progress. */
const LEAST_MU = 1e-16;
/** A measure has improved once it is below this share of its best value. */
export const BETTER = 0.9;

export interface Advance {
  mu: number;
  /** Whether the best error of an optimum fell, or stayed while its gap did. */
  isBetter: boolean;
  isNarrower: boolean;
  /** The residual of the nearer kind of certificate. */
  certificate: number;
  hasAnswer: boolean;
}

/** Whether one leg of the path is still getting anywhere. */
export class Patience {
  iterations = 0;
  leastCertificate = Infinity;
  private leastMu = 1;
  private idle = 0;
  private isLate = false;

  get isSpent(): boolean {
    return this.idle >= (this.isLate ? LATE_PATIENCE : PATIENCE);
  }

  note({ mu, isBetter, isNarrower, certificate, hasAnswer }: Advance): void {
    // On the way to a large solution, μ falls for a long time while no answer comes nearer.
    const isDescending = mu < BETTER * this.leastMu && !hasAnswer;
    const isProving = certificate < BETTER * this.leastCertificate;
    const isProgress = isBetter || (mu > LEAST_MU && (isNarrower || isDescending || isProving));
    if (isDescending) this.leastMu = mu;
    this.leastCertificate = Math.min(this.leastCertificate, certificate);
    this.isLate = hasAnswer;
    this.idle = isProgress ? 0 : this.idle + 1;
    this.iterations++;
  }
}
