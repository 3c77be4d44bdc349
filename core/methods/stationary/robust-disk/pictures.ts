import { FrequencyResponse, naturalFrequencies } from '../../../control/index.ts';
import { eigenvalues, largest, range, smallest } from '../../../linalg/index.ts';
import type { Handle, Mark, Picture } from '../../declaration/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { rateOf } from '../shared/disk.ts';
import { type ClosedLoop, extremeSamples, perturbed, spreadSamples } from './closed-loop.ts';
import type { RobustInput, RobustProblem } from './problem.ts';

/** The cloud has about this many poles, from at most so many samples of F. */
const CLOUD_POLES = 1200;
const CLOUD_SAMPLES = 300;
const FREQUENCIES = 70;

/** The poles of the loop under many fixed samples of F. */
export function cloudMarks(loop: ClosedLoop): Mark[] {
  const count = Math.min(CLOUD_SAMPLES, Math.ceil(CLOUD_POLES / loop.A.rows));
  const samples = [...extremeSamples(loop), ...spreadSamples(loop, count)];
  if (samples.length === 0) return [];
  const spectra = samples.map((F) => eigenvalues(perturbed(loop, F)));
  const [x, y] = [spectra.flatMap(({ re }) => re), spectra.flatMap(({ im }) => im)];
  return [{ kind: 'points', x, y, tone: 1, radius: 1.5, opacity: 0.5, label: 'Sampled plants' }];
}

/** z by the user's name for it, if it is one measurement or one state. */
export function outputWords(input: RobustInput): string {
  const { C, Cz = C } = input;
  if (Cz.rows > 1) return 'z';
  const [output] = signalsOf('output', input);
  if (Cz === C && output.isNamed) return output.name;
  const read = signalsOf('state', input).filter((_, j) => Cz.data[j] !== 0);
  return read.length === 1 && read[0].isNamed && Cz.data.includes(1) ? read[0].name : 'z';
}

/** The largest singular value from the noise to z, with its band over F, under the limit. */
export function peakGainPicture(
  problem: RobustProblem,
  output: string,
  loop?: ClosedLoop,
): Picture {
  const { level, dt } = problem;
  const x = frequenciesFor(problem, loop);
  const marks: Mark[] = [];
  const handles: Handle[] = [];
  if (loop && loop.G.size > 0) {
    const loops = [loop.A, ...extremeSamples(loop).map((F) => perturbed(loop, F))];
    const curves = loops.map((A) => {
      const response = new FrequencyResponse({ A, B: loop.G, C: loop.Cz, dt });
      return x.map((frequency) => response.gain(frequency));
    });
    const [low, high] = [smallest, largest].map((pick) =>
      x.map((_, k) => pick(curves.map((curve) => curve[k]))),
    );
    if (curves.length > 1)
      marks.push({ kind: 'band', x, low, high, tone: 1, label: 'Sampled plants' });
    marks.push({ kind: 'line', x, y: curves[0], tone: 'design', label: 'Nominal' });
  }
  const domain = [x[0], x[x.length - 1]] as const;
  if (level < Infinity) {
    const style = { tone: 'constraint', width: 2.5, label: 'Limit', field: 'maxHinf' } as const;
    marks.push({ kind: 'rule', axis: 'y', at: level, ...style });
    handles.push({
      kind: 'point',
      label: 'Limit on the peak gain',
      at: [Math.sqrt(domain[0] * domain[1]), level],
      moves: [{ field: 'maxHinf', value: level, gain: [0, 1], min: level / 100 }],
    });
  }
  return {
    title: `Gain from the noise to ${output}`,
    x: { label: 'Frequency (rad/s)', log: true, domain },
    y: {
      label: 'Largest singular value',
      domain: level < Infinity ? [0, 1.15 * level] : undefined,
    },
    marks,
    handles,
  };
}

/** A logarithmic grid round the loop's poles, with their own frequencies, where the peaks are. */
function frequenciesFor({ disk, dt }: RobustProblem, loop?: ClosedLoop): number[] {
  const natural = loop ? naturalFrequencies(eigenvalues(loop.A), dt) : [];
  const typical = dt > 0 ? 1 / dt : rateOf(disk);
  const low = smallest([typical, ...natural]) / 30;
  const high = dt > 0 ? Math.PI / dt : 10 * largest([typical, ...natural]);
  const grid = range(FREQUENCIES).map((k) => low * (high / low) ** (k / (FREQUENCIES - 1)));
  return [...new Set([...grid, ...natural])].sort((a, b) => a - b);
}
