import type { Matrix } from '../../../linalg/index.ts';
import type { Picture } from '../../declaration/index.ts';
import { SECONDS, signalPanels } from '../../pictures/index.ts';
import type { Signal } from '../../plant/index.ts';
import { type StationaryLoop, runStationaryLoop } from '../../simulation/stationary-runs.ts';

const RUN_STEPS = 240;
/** In continuous time, the samples in one time constant. */
const SAMPLES = 4;

export type SteadyLoop = StationaryLoop & { Sigma: Matrix };

export interface Run {
  loop: SteadyLoop;
  /** The loop's typical rate, in continuous time. */
  rate: number;
  states: readonly Signal[];
  shown?: readonly number[];
}

/** One seeded run of the noisy loop in its steady state, with each state in its band. */
export function runPictures({ loop, rate, states, shown }: Run): Picture[] {
  const step = loop.dt || 1 / (SAMPLES * rate);
  const { x: run } = runStationaryLoop(loop, { steps: RUN_STEPS, step, runs: 1, seed: 1 });
  const x = run.map((_, k) => k * step);
  const indices = shown ?? [...states.keys()];
  return signalPanels({
    title: 'A noisy run',
    x: SECONDS,
    noun: 'State',
    signals: indices.map((i) => states[i]),
    apart: true,
    draw(k) {
      const spread = 2 * Math.sqrt(Math.max(loop.Sigma.get(indices[k], indices[k]), 0));
      const band = { x: [0, RUN_STEPS * step], low: [-spread, -spread], high: [spread, spread] };
      const y = run.map((state) => state.get(indices[k], 0));
      return {
        marks: [
          { kind: 'band', ...band, tone: 'design', label: '±2σ' },
          { kind: 'line', x, y, tone: 'design', width: 1, label: 'One run' },
        ],
      };
    },
  });
}
