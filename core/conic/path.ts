import { LIMITS } from '../limits.ts';
import { BestIterates } from './best-iterates.ts';
import { Embedding } from './embedding.ts';
import type { Equilibrated } from './equilibrate.ts';
import { Patience } from './patience.ts';
import type { ConicSolution, Settings } from './problem.ts';
import { type Iterate, ReducedProblem } from './reduction.ts';
import { zoomIn } from './zoom.ts';

const LEAST_STEP = 1e-6;
/** Down to this μ, the iterates of a leg are accurate enough to start another from. */
const SOUND_MU = 1e-8;
/** A leg that ends above this μ has broken down for a reason that another would not mend. */
const USEFUL_MU = 1e-3;
const MOST_ZOOMS = 8;

interface Leg {
  /** Where another leg may start, if one is called for. */
  checkpoint?: { iterate: Iterate; mu: number };
  isCutShort: boolean;
}

/**
 * Follows the central path until there is an answer. Where rounding ends it first, another leg
 * starts from its last sound iterate, in coordinates that fit that iterate. Every iterate is judged
 * in the first coordinates.
 */
export function followPath(scaled: Equilibrated, settings: Settings): ConicSolution {
  const { warmStart, maxIterations, tolerance, onIteration } = settings;
  const reduced = new ReducedProblem(scaled.problem);
  const judged = new Embedding(reduced, warmStart && reduced.reduce(scaled.toScaled(warmStart)));
  const best = new BestIterates(scaled, judged, settings);

  function walk(embedding: Embedding, updateJudged?: () => void): Leg {
    const patience = new Patience();
    let checkpoint: Leg['checkpoint'];
    while (!best.isFinished && !patience.isSpent && patience.iterations < maxIterations) {
      if (!step(embedding)) break;
      updateJudged?.();
      patience.note({ ...best.note(), mu: embedding.mu });
      if (embedding.mu > SOUND_MU) checkpoint = { iterate: judged.snapshot(), mu: judged.mu };

      const accuracy = Math.min(best.accuracy, patience.leastCertificate);
      const fraction = Math.min(1, Math.max(0, Math.log(accuracy) / Math.log(tolerance)));
      onIteration?.({ iteration: best.iterations, accuracy, fraction });
    }
    const isCutShort = !best.isFinished && patience.iterations >= maxIterations;
    const isOver = best.hasAnswer || isCutShort || embedding.mu > USEFUL_MU;
    return { checkpoint: isOver ? undefined : checkpoint, isCutShort };
  }

  const { rows, columns } = scaled.problem.A;
  const affordable = warmStart ? 0 : LIMITS.conicDenseEntries / (rows * columns);
  let leg = walk(judged);
  for (let zooms = 1; leg.checkpoint && zooms <= Math.min(affordable, MOST_ZOOMS); zooms++) {
    const zoom = zoomIn(scaled.problem, reduced.expand(leg.checkpoint.iterate), leg.checkpoint.mu);
    if (!zoom) break;
    const zoomed = new Embedding(new ReducedProblem(zoom.problem));
    zoomed.moveTo(zoom.start);
    leg = walk(zoomed, () => judged.moveTo(zoom.back(zoomed.problem.expand(zoomed.point))));
  }
  return best.solution(leg.isCutShort);
}

/** One step of Mehrotra's predictor and corrector. False if rounding allows none. */
function step(embedding: Embedding): boolean {
  if (!embedding.linearise()) return false;
  const reach = embedding.maxStep(embedding.predictor(), 1, 0.03);
  const sigma = (1 - reach) ** 2;
  const direction = embedding.corrector(sigma);
  // Matrix cones suffer from iterates near their boundary, so keep away while steps are short.
  const damping = 0.9 + 0.09 * reach;
  const length = damping * embedding.maxStep(direction, 1 / damping, 0.01);
  if (!(length > LEAST_STEP)) return false;
  embedding.move(direction, length);
  return true;
}
