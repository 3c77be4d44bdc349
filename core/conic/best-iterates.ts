import { type Assessment, assess } from './assessment.ts';
import { Verifier } from './certificates.ts';
import type { Embedding } from './embedding.ts';
import type { Equilibrated } from './equilibrate.ts';
import { type ErrorMeasure, errorMeasure, goodEnough } from './optimality.ts';
import { type Advance, BETTER } from './patience.ts';
import { type ConicPoint, type ConicSolution, type Settings, hasCost } from './problem.ts';
import type { Iterate } from './reduction.ts';

/** From this residual on, a certificate is worth verifying. */
const PROMISING = 1e-4;
/**
 * The errors allowed in a proof of infeasibility. In unknown units a feasible problem can be very near
 * an infeasible one, so a strict solve stops only at rounding. A provisional proof is its answer if a
 * search for any feasible point then finds none.
 */
const PROOF = { usual: 1e-10, strict: 1e-14, provisional: 1e-12 };
/** The solution counts as growing if it grew by this factor while the gap fell by that. */
const GROWTH = { size: 5, gap: 1e3 };

interface Candidate {
  accuracy: number;
  assessment: Assessment;
  iterate: Iterate;
}

type Proof = ConicPoint & Pick<ConicSolution, 'status' | 'cost' | 'dualCost' | 'accuracy'>;

/** The best answer along a path. Late iterates can be worse, once rounding has taken over. */
export class BestIterates {
  private best: Candidate;
  private proof?: Proof;
  private provisional?: Proof;
  private verifier?: Verifier;
  private readonly errorOf: ErrorMeasure;
  private readonly history: Assessment[] = [];

  constructor(
    private readonly scaled: Equilibrated,
    private readonly embedding: Embedding,
    private readonly settings: Settings,
  ) {
    this.errorOf = errorMeasure(scaled, settings);
    this.best = { ...this.judge(), iterate: embedding.snapshot() };
  }

  get accuracy(): number {
    return this.best.accuracy;
  }

  get iterations(): number {
    return this.history.length;
  }

  get isFinished(): boolean {
    return this.proof !== undefined || this.accuracy <= this.settings.tolerance;
  }

  get hasAnswer(): boolean {
    return this.proof !== undefined || this.accuracy <= goodEnough(this.settings);
  }

  /** Judges the embedding's present iterate. */
  note(): Omit<Advance, 'mu'> {
    const { best } = this;
    const { accuracy, assessment } = this.judge();
    const isNarrower = accuracy === best.accuracy && assessment.gap < BETTER * best.assessment.gap;
    if (accuracy < best.accuracy || isNarrower) {
      this.best = { accuracy, assessment, iterate: this.embedding.snapshot() };
    }
    this.history.push(assessment);
    const certificate = Math.min(assessment.infeasible, assessment.unbounded);
    if (certificate <= PROMISING) this.seekProof(assessment);
    const isBetter = accuracy < BETTER * best.accuracy;
    return { isBetter, isNarrower, certificate, hasAnswer: this.hasAnswer };
  }

  solution(isCutShort: boolean): ConicSolution {
    const { accuracy, assessment, iterate } = this.best;
    const { costUnit } = this.scaled;
    const { acceptable, tolerance } = this.settings;
    const isOptimal = accuracy <= Math.max(acceptable, tolerance);
    return {
      ...this.inOriginal(iterate),
      status: isOptimal ? 'optimal' : 'stalled',
      cost: assessment.cost * costUnit,
      dualCost: assessment.dualCost * costUnit,
      accuracy,
      iterations: this.iterations,
      isCutShort,
      isGrowing: isOptimal && hasCost(this.scaled.original) && this.isGrowing,
      suspicion: isOptimal ? undefined : this.suspicion,
      ...(this.proof ?? (isOptimal ? undefined : this.provisional)),
    };
  }

  private get isGrowing(): boolean {
    const { gap, size } = this.best.assessment;
    const before = this.history.slice(0, this.history.indexOf(this.best.assessment));
    const earlier = before.findLast((assessment) => assessment.gap > GROWTH.gap * gap);
    return earlier !== undefined && size > GROWTH.size * Math.max(earlier.size, 1);
  }

  /** A large solution looks like a certificate on the way, so only the end of the path counts. */
  private get suspicion(): ConicSolution['suspicion'] {
    const last = this.history.at(-1);
    const verdicts = ['infeasible', 'unbounded'] as const;
    return last && verdicts.find((verdict) => last[verdict] < Infinity);
  }

  private judge(): Omit<Candidate, 'iterate'> {
    const { embedding } = this;
    const assessment = assess(embedding);
    const accuracy = this.errorOf(assessment, () => this.inOriginal(embedding.point));
    return { assessment, accuracy };
  }

  private inOriginal(iterate: Iterate): ConicPoint {
    return this.scaled.toOriginal(this.embedding.problem.expand(iterate), 1 / iterate.tau);
  }

  private seekProof(assessment: Assessment): void {
    const { strict } = this.settings;
    this.proof = this.prove(assessment, strict ? PROOF.strict : PROOF.usual);
    if (this.proof || !strict || hasCost(this.scaled.original)) return;
    this.provisional ??= this.prove(assessment, PROOF.provisional);
  }

  private prove({ infeasible, unbounded }: Assessment, tolerance: number): Proof | undefined {
    const { scaled, embedding } = this;
    const verifier = (this.verifier ??= new Verifier(scaled.original));
    const found = embedding.problem.expand({ ...embedding.point, tau: 0 });
    const point = scaled.toOriginal(found, 1 / found.kappa);
    const z = infeasible <= PROMISING && verifier.infeasibility(point.z, found.z, tolerance);
    if (z) return { ...point, z, status: 'infeasible', ...costsOf(Infinity), accuracy: infeasible };
    const x = unbounded <= PROMISING && verifier.ray(point.x, found.x);
    if (x) return { ...point, x, status: 'unbounded', ...costsOf(-Infinity), accuracy: unbounded };
    return undefined;
  }
}

const costsOf = (cost: number): Pick<Proof, 'cost' | 'dualCost'> => ({ cost, dualCost: cost });
