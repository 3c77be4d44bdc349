import { largest, requireCholesky } from '../../../linalg/index.ts';
import type { Candidate, Recorder } from './record.ts';
import { type Layout, type Weights, plus } from './weights.ts';

/** Without this share of the largest weight, those of slack limits underflow and never return. */
const FLOOR = 1e-12;

/**
 * The iteration of Arya, Goyal, Majji and Junkins: each weight is multiplied by its variance over
 * its limit, Λ ← Y^½ Λ Y^½, until no limit is broken. It never tests optimality, so it must start low.
 */
export function caws(recorder: Recorder, start: Weights): Candidate | undefined {
  const { sweeper, problem, history } = recorder;
  const { layout } = sweeper;
  let last: Candidate | undefined;
  let sweep = sweeper.run(start);
  while (sweep) {
    last = recorder.note(sweep);
    if (last.error <= problem.tolerance || history.length >= problem.maxIterations) break;
    recorder.refuseIfRefuted(sweep);
    const { weights, Y } = sweep;
    sweep = sweeper.run(
      plus(layout.scaledBy(weights, Y), layout.identity, FLOOR * largest(weights)),
    );
  }
  return last;
}

/** The multipliers that put the same weight on every bounded signal, in the user's units. */
export function uniformWeights(layout: Layout, weight: number): Weights {
  const limits = new Map(layout.blocks.map(({ at, bound }) => [at, bound.limit.data[0]]));
  return layout.map(
    (at) => weight * (limits.get(at) ?? 0),
    ({ bound }) => {
      const L = requireCholesky(bound.limit);
      return L.transposedTimes(L).times(weight);
    },
  );
}
