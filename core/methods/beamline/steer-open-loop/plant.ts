import { type Matrix, range, zeros } from '../../../linalg/index.ts';
import { type Loop, invalid } from '../../declaration/index.ts';
import { accumulate } from '../../optimisation/index.ts';
import { sampled } from '../../plant/index.ts';
import type { SpotResult } from '../shared/design.ts';
import { partsOf } from '../shared/evaluate.ts';
import { startWithin } from '../shared/fields.ts';
import type { OpenLoopProblem, StepMaps } from '../shared/problem.ts';
import { type OpenLoopInput, boxNames } from './fields.ts';
import { heldOver } from './held.ts';

/** The step of the differences that stand in for a function's derivative, as a share of the range. */
const DIFFERENCE = 1e-6;

function requireOneForm(input: OpenLoopInput): void {
  const { A, Au, B, f, g } = input;
  if (!A && !f) throw invalid('A', 'A is required, or a function f in its place.');
  if (!Au && !B && !f && !g) {
    throw invalid('Au', 'Au or B is required, or a function f or g: without one, no input acts.');
  }
  const replaced = { A: 'f', Au: 'f', b: 'g', B: 'g' } as const;
  for (const name of ['A', 'Au', 'b', 'B'] as const) {
    if (!input[name] || !input[replaced[name]]) continue;
    throw invalid(name, `${replaced[name]} takes the place of ${name}, so give only one of them.`);
  }
}

/** [f g], with zeros for a part that is absent. */
function mapOf(n: number, f: Matrix | undefined, g: Matrix | undefined): Matrix {
  const map = zeros(n, n + 1);
  if (f) map.setBlock(0, 0, f);
  return g ? map.setBlock(0, n, g) : map;
}

/** [f g] = [A b] + Σ uᵢ [Auᵢ Bᵢ] */
function affineMaps({ N, A, Au, b, B, Sigma0, R }: OpenLoopInput): StepMaps {
  const [n, m] = [Sigma0.rows, R.rows];
  const constant = range(N).map((t) => mapOf(n, A?.[t], b?.[t]));
  const slopes = range(N).map((t) =>
    range(m).map((i) => mapOf(n, Au?.[t][i], B?.[t].block(0, i, n, 1))),
  );
  return {
    isLinear: !Au,
    map(t, u) {
      const map = constant[t].copy();
      for (let i = 0; i < m; i++) accumulate(map, slopes[t][i], u[i]);
      return map;
    },
    slopes: (t) => slopes[t],
    spread: (t, _, radii) =>
      radii.reduce(
        (total, radius, i) => total.plus(partsOf(slopes[t][i]).f.map(Math.abs), radius),
        zeros(n),
      ),
  };
}

/** Adds the user's functions. They are never called outside the bounds, where they may be undefined. */
function withFunctions(affine: StepMaps, { f, g, Sigma0, uMin, uMax }: OpenLoopInput): StepMaps {
  const added = (t: number, u: readonly number[]): Matrix =>
    mapOf(Sigma0.rows, f?.([...u], t + 1), g?.([...u], t + 1));
  return {
    isLinear: affine.isLinear && !f,
    spread: f ? undefined : affine.spread,
    map: (t, u) => affine.map(t, u).plus(added(t, u)),
    slopes: (t, u) =>
      affine.slopes(t, u).map((slope, i) => {
        const [min, max] = [uMin.values.get(t, i), uMax.values.get(t, i)];
        const step = DIFFERENCE * (max - min);
        const [low, high] = [Math.max(u[i] - step, min), Math.min(u[i] + step, max)];
        if (low === high) return slope;
        const [below, above] = [low, high].map((value) =>
          u.map((held, j) => (j === i ? value : held)),
        );
        return slope.plus(added(t, above).minus(added(t, below)), 1 / (high - low));
      }),
  };
}

/** [f g] as it was given: with T, a rate of change. */
function givenMaps(input: OpenLoopInput): StepMaps {
  const affine = affineMaps(input);
  return (input.f ?? input.g) ? withFunctions(affine, input) : affine;
}

export function toProblem(input: OpenLoopInput): OpenLoopProblem {
  requireOneForm(input);
  const { C, mu0, Sigma0, Q, R, QN = C.transposedTimes(C), N, T } = input;
  const [uMin, uMax] = [input.uMin.values, input.uMax.values];
  const u0 = startWithin(boxNames(input), uMin, uMax, input.u0?.values);
  const plant = T ? heldOver(givenMaps(input), T / N) : givenMaps(input);
  return { plant, C, mu0, Sigma0, Q, R, QN, uMin, uMax, u0 };
}

/**
 * The plant as the chosen inputs leave it. A loop has no constant term, so where there is one it
 * acts through one more input, which is held at 1.
 */
export function frozenLoop(input: OpenLoopInput, result: SpotResult & { u: Matrix }): Loop {
  const maps = givenMaps(input);
  const { u, mu, Sigma } = result;
  const [N, n, m] = [u.rows, mu.columns, u.columns];
  const width = (input.b ?? input.g) ? m + 1 : m;
  const steps = range(N).map((t) => {
    const B = zeros(n, width);
    if (input.B) B.setBlock(0, 0, input.B[t]);
    const constant = input.g?.(u.getRow(t), t + 1) ?? input.b?.[t];
    if (constant) B.setBlock(0, m, constant);
    const frozen = { A: partsOf(maps.map(t, u.getRow(t))).f, B, noise: zeros(n) };
    return input.T ? sampled({ ...frozen, discrete: false }, input.T / N) : frozen;
  });
  const v = zeros(N, width).map((_, t, i) => (i < m ? u.get(t, i) : 1));
  const K = steps.map(() => zeros(width, n));
  const controller = { kind: 'scheduled', v, reference: mu.block(0, 0, N, n), K } as const;
  return { kind: 'finite', plant: steps, controller, mu, Sigma, constraints: [] };
}
