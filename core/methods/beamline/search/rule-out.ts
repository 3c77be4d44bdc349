// A proof by branch and bound that no inputs meet kappaMax. The spot is F F' for F = C Φ L, so where
// F stays within δ of its value in the middle of a box, √kappa ≥ (σ_max − δ) / (σ_min + δ).
import {
  type Matrix,
  isFinite,
  largest,
  semidefiniteFactor,
  singularValues,
  smallest,
  spectralNorm,
  zeros,
} from '../../../linalg/index.ts';
import { partsOf } from '../shared/evaluate.ts';
import type { OpenLoopProblem, StepMaps } from '../shared/problem.ts';

/** The products of matrices after which the proof gives up. Their number grows exponentially. */
const MOST_WORK = 60_000;

/** A row per step. */
interface InputBox {
  middle: Matrix;
  radius: Matrix;
}

interface Enclosure {
  F: Matrix;
  /** By step: an entrywise bound on how far its inputs move F. */
  effects: Matrix[];
}

const sizeOf = (M: Matrix): Matrix => M.map(Math.abs);

/** With P_t = f_(t−1) ... f_0 L, a change of the inputs moves P_t by Σ_s f_(t−1) ... f_(s+1) Δf_s (P_s + ΔP_s). */
function enclose(
  { plant, C }: OpenLoopProblem,
  spread: NonNullable<StepMaps['spread']>,
  L: Matrix,
  { middle, radius }: InputBox,
): Enclosure {
  let [P, error] = [L, zeros(L.rows, L.columns)];
  let sources: { change: Matrix; carry?: Matrix }[] = [];
  for (let t = 0; t < middle.rows; t++) {
    const { f } = partsOf(plant.map(t, middle.getRow(t)));
    const change = spread(t, middle.getRow(t), radius.getRow(t)).times(sizeOf(P).plus(error));
    const carried = sources.map((source) => ({
      ...source,
      carry: source.carry ? f.times(source.carry) : f,
    }));
    error = carried.reduce(
      (total, source) => total.plus(sizeOf(source.carry).times(source.change)),
      change,
    );
    [P, sources] = [f.times(P), [...carried, { change }]];
  }
  const effects = sources.map(({ change, carry }) =>
    sizeOf(carry ? C.times(carry) : C).times(change),
  );
  return { F: C.times(P), effects };
}

/** Cuts the box across the input of that step that still has most of its range. */
function halves({ middle, radius }: InputBox, step: number, whole: Matrix): InputBox[] {
  const shares = radius.getRow(step).map((value, i) => value && value / whole.get(step, i));
  const input = shares.indexOf(largest(shares));
  const half = radius.get(step, input) / 2;
  return [-half, half].map((shift) => ({
    middle: middle.copy().set(step, input, middle.get(step, input) + shift),
    radius: radius.copy().set(step, input, half),
  }));
}

/** Whether kappa is shown to exceed `kappaMax` for all inputs within their bounds. */
export function rulesOut(problem: OpenLoopProblem, kappaMax: number): boolean {
  const { plant, Sigma0, uMin, uMax } = problem;
  if (!plant.spread || kappaMax === Infinity) return false;
  const L = semidefiniteFactor(Sigma0);
  const whole = uMax.minus(uMin).times(0.5);
  const workPerBox = whole.rows * (whole.rows + 3);
  const boxes = [{ middle: uMin.plus(whole), radius: whole }];
  for (let work = workPerBox; work <= MOST_WORK; work += workPerBox) {
    const box = boxes.pop();
    if (!box) return true;
    const { F, effects } = enclose(problem, plant.spread, L, box);
    const error = effects.reduce((total, effect) => total.plus(effect));
    if (!isFinite(F.plus(error))) return false;
    const [sigma, delta] = [singularValues(F), spectralNorm(error)];
    if (largest(sigma) - delta > Math.sqrt(kappaMax) * (smallest(sigma) + delta)) continue;
    const sizes = effects.map((effect) => effect.inner(effect));
    boxes.push(...halves(box, sizes.indexOf(largest(sizes)), whole));
  }
  return false;
}
