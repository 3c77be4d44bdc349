/** Iterations in a row that may pass without progress. */
const PATIENCE = 8;
/** The same, once rounding is the likely cause: with an answer in hand, or below this μ. */
const LATE = { patience: 3, mu: 1e-10 };
/** The μ below which its own fall is no progress, and that below which a certificate's is none. */
const LEAST_MU = { path: 1e-12, certificate: 1e-16 };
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
    return this.idle >= (this.isLate ? LATE.patience : PATIENCE);
  }

  note({ mu, isBetter, isNarrower, certificate, hasAnswer }: Advance): void {
    const isAboveRounding = mu > LEAST_MU.path;
    // On the way to a large solution, μ falls for a long time while no answer comes nearer.
    const isDescending = mu < BETTER * this.leastMu && isAboveRounding && !hasAnswer;
    const isProving = certificate < BETTER * this.leastCertificate && mu > LEAST_MU.certificate;
    const isProgress = isBetter || (isNarrower && isAboveRounding) || isDescending || isProving;
    if (isDescending) this.leastMu = mu;
    this.leastCertificate = Math.min(this.leastCertificate, certificate);
    this.isLate ||= hasAnswer || mu < LATE.mu;
    this.idle = isProgress ? 0 : this.idle + 1;
    this.iterations++;
  }
}
