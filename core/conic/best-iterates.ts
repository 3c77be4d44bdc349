import { type Assessment, assess } from './assessment.ts';
import type { Embedding, Iterate } from './embedding.ts';

const VERDICTS = ['optimal', 'infeasible', 'unbounded'] as const;
/** Iterations in a row that may pass without a better answer of any kind. */
const PATIENCE = 8;
/** The same, once there is an acceptable answer and rounding is the likely cause. */
const LATE_PATIENCE = 3;

/** The iterate that came nearest to one kind of answer. */
export interface Candidate {
  verdict: (typeof VERDICTS)[number];
  accuracy: number;
  assessment: Assessment;
  point: Iterate;
}

/** The best iterates so far. Late ones can be worse, once rounding has taken over. */
export class BestIterates {
  readonly candidates: Candidate[];
  /** Iterations since the last progress. */
  private age = 0;
  private leastMu: number;

  constructor(
    embedding: Embedding,
    private readonly negligibleCost: number,
    private readonly acceptable: number,
  ) {
    const assessment = assess(embedding, this.negligibleCost);
    const point = copyOf(embedding.point);
    this.candidates = VERDICTS.map((verdict) => {
      return { verdict, accuracy: assessment[verdict], assessment, point };
    });
    this.leastMu = embedding.mu;
  }

  get accuracy(): number {
    return Math.min(...this.candidates.map((candidate) => candidate.accuracy));
  }

  get isImproving(): boolean {
    return this.age < (this.accuracy <= this.acceptable ? LATE_PATIENCE : PATIENCE);
  }

  note(embedding: Embedding): void {
    const assessment = assess(embedding, this.negligibleCost);
    // Far from rounding level, a falling μ is progress even while no answer comes nearer.
    let isProgress =
      embedding.mu < 0.9 * this.leastMu && embedding.mu > 1e-12 && this.accuracy > this.acceptable;
    if (isProgress) this.leastMu = embedding.mu;
    for (const candidate of this.candidates) {
      const accuracy = assessment[candidate.verdict];
      const isTie = candidate.verdict === 'optimal' && accuracy === candidate.accuracy;
      const isNarrower = isTie && assessment.gap < 0.9 * candidate.assessment.gap;
      if (!(accuracy < candidate.accuracy) && !isNarrower) continue;
      isProgress ||= isNarrower || accuracy < 0.9 * candidate.accuracy;
      Object.assign(candidate, { accuracy, assessment, point: copyOf(embedding.point) });
    }
    this.age = isProgress ? 0 : this.age + 1;
  }
}

function copyOf({ w, u, v, tau, kappa }: Iterate): Iterate {
  return { w: w.slice(), u: u.slice(), v: v.slice(), tau, kappa };
}
