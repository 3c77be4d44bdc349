import { column, maxAbs, zeros } from '../../../linalg/index.ts';
import { type Box, descendInBox } from './box-descent.ts';
import { curvatureFor } from './curvature.ts';
import { type Aim, type Multipliers, merit } from './merit.ts';
import { type Model, type Run, figuresOf } from './model.ts';

const ROUNDS = 40;
/** How many of them may just carry on an inner search that ran out of steps. */
const REPEATS = 15;
/** The first round whose inner search has its final tolerance. */
const FIRST_EXACT_ROUND = 5;
/** Wider than the logarithm of any kappa that can be told from infinity. */
const LOG_REACH = 40;

export interface LagrangianOptions {
  /** Minimise kappa, or else the cost with kappa at most `kappaMax`. */
  isotropy: boolean;
  kappaMax: number;
  /** The first penalty. A high one keeps the search close to a feasible start. */
  rho?: number;
  onStep: () => void;
}

function boxFor(count: number, aim: Aim, width: number): Box {
  const [low, high] = [new Float64Array(count + 2), new Float64Array(count + 2).fill(1)];
  low.set([-LOG_REACH, width], count);
  high.set([LOG_REACH, aim === 'width' ? LOG_REACH : width], count);
  return { low, high };
}

/**
 * The method of multipliers on the two matrix inequalities of `merit.ts`. It finds a local minimum,
 * and may end outside the bound on kappa even where other inputs meet it.
 */
export function lagrangian(model: Model, z: Float64Array, options: LagrangianOptions): Run {
  const { isotropy, kappaMax, onStep } = options;
  const aim = isotropy ? 'width' : kappaMax < Infinity ? 'cost' : 'free cost';
  const width = aim === 'cost' ? Math.log(kappaMax) / 2 : 0;
  const box = boxFor(z.length, aim, width);
  const curvature = curvatureFor(z.length + 2);
  const first = model.at(z);
  const run: Run = { z, history: [figuresOf(first)], converged: true };

  let x = column([...z, 0, width]);
  let held: Multipliers = { lower: zeros(first.spot.rows), upper: zeros(first.spot.rows) };
  let rho = options.rho ?? 10;
  let before = Infinity;
  let repeats = 0;
  for (let round = 1; round <= ROUNDS; round++) {
    const f = merit(model, aim, held, rho);
    const start = f(x);
    if (start === null) break;
    const tolerance = 10 ** -(2 + Math.min(round, FIRST_EXACT_ROUND));
    const { at, converged } = descendInBox(f, start, box, curvature, { tolerance, watch: onStep });
    run.z = at.trial.z;
    run.history.push(figuresOf(at.trial));
    // A round that ran out of steps has converged all the same if they gained next to nothing.
    run.converged = converged || start.value - at.value <= 1e-5;
    x = at.x;
    // Multipliers taken far from a minimum are noise, and would raise rho for nothing.
    if (!run.converged && repeats++ < REPEATS) continue;

    const { lower, upper } = at.next;
    const change = Math.max(maxAbs(lower.minus(held.lower)), maxAbs(upper.minus(held.upper))) / rho;
    const isDone = change <= 1e-8 && round >= FIRST_EXACT_ROUND && run.converged;
    const isStuck = rho > 1e8 || (rho >= 1e3 && change > Math.max(0.9 * before, 1e-4));
    if (isDone || isStuck) break;
    if (change > Math.max(before / 4, 1e-8)) rho *= 10;
    [held, before] = [at.next, change];
  }
  return run;
}
