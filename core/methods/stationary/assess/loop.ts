// From the gain or the controller that was given to the loop that it closes.
import { type Matrix, maxAbs, shifted, zeros } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import { plantOf } from '../../plant/index.ts';
import type { StationaryLoop } from '../../simulation/stationary-runs.ts';
import type { AssessInput } from './fields.ts';

/** Sample times that agree to this share are the same. */
const SAME_TIME = 1e-9;

type Law = StationaryLoop['controller'];
type GivenController = NonNullable<AssessInput['controller']>;

export function loopOf(input: AssessInput): StationaryLoop {
  const { A, B, noise } = plantOf(input);
  const controller = lawOf(input);
  const { columns } = controller.kind === 'gain' ? controller.K : controller.D;
  const C = readsOutputs(input, columns) ? input.C : undefined;
  if (C && input.D?.data.some(Boolean)) {
    throw invalid(
      'plant',
      "The plant's input passes straight to the outputs that are fed back (D is not 0). Close that path in the controller, as in controller=feedback(ctrl, plant.D, sign), and give C=plant.C.",
    );
  }
  return { kind: 'stationary', dt: input.dt, plant: { A, B, noise, C, V: input.V }, controller };
}

function lawOf({ K, controller, sign = -1, dt }: AssessInput): Law {
  if (K && controller) throw invalid('controller', 'Give K or controller, but not both.');
  if (K) return { kind: 'gain', K: K.times(-sign) };
  if (!controller) throw invalid('K', 'assess needs a gain K, or a controller.');
  const { A, B, C, D } = controller;
  if (D && !A && !B && !C) return { kind: 'gain', K: D.times(-sign) };
  if (!A || !B || !C) {
    throw invalid('controller', 'controller needs A, B and C together, or D alone.');
  }
  requireSameTime(controller, dt);
  return { kind: 'dynamic', A, B, C: C.times(sign), D: D?.times(sign) ?? zeros(C.rows, B.columns) };
}

function requireSameTime({ dt: own }: GivenController, dt: number): void {
  const isUnspecified = own === undefined || (own === -1 && dt > 0);
  if (isUnspecified || Math.abs(own - dt) <= SAME_TIME * dt) return;
  const words = (step: number): string => {
    if (step < 0) return 'discrete';
    return step === 0 ? 'continuous' : `sampled every ${brief(step)} s`;
  };
  throw invalid(
    'controller',
    `The controller is ${words(own)}, but the plant is ${words(dt)}. Bring them to one time with c2d or d2c.`,
  );
}

const isIdentity = (C: Matrix): boolean => C.rows === C.columns && maxAbs(shifted(C, -1)) === 0;

/** Whether a law with so many columns reads y = C x rather than x. */
function readsOutputs({ A, C, D, K, reads }: AssessInput, columns: number): boolean {
  const field = K ? 'K' : 'controller';
  const counts = { states: A.rows, outputs: C?.rows ?? A.rows };
  const allowed = reads ? [reads] : (['states', 'outputs'] as const);
  const fitting = allowed.filter((kind) => counts[kind] === columns);
  if (fitting.length === 0) {
    const kinds = C ? allowed : allowed.slice(0, 1);
    const needed = kinds.map((kind) => `the ${kind} (${counts[kind]})`).join(' or of ');
    const part = K ? 'a column' : 'an input';
    throw invalid(field, `${field} needs ${part} for each of ${needed}, but it has ${columns}.`);
  }
  if (fitting.length === 1) return fitting[0] === 'outputs';
  if (!K) return true;
  if (!C || (isIdentity(C) && !D?.data.some(Boolean))) return false;
  throw invalid(
    'K',
    'K fits both the states and the outputs, which differ. Add reads="states" for u = −K x, as from lqr or place, or reads="outputs" for u = −K y.',
  );
}
