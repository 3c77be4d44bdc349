// A model's response over frequency, at the frequencies that the user gave or at well-chosen ones.
import * as lti from '../../../control/lti/index.ts';
import { complex, type ComplexMatrix, largest, smallest } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { requireRoom, toNumber } from '../../values/index.ts';
import { toFiniteVector } from './data.ts';
import { hasData, type Shown } from './readers.ts';

export const DEGREES = 180 / Math.PI;

export function decibels(gain: number): number {
  return 20 * Math.log10(gain);
}

export class Sweep {
  readonly values: ComplexMatrix[];

  constructor(
    readonly model: lti.Model,
    readonly frequencies: readonly number[],
  ) {
    requireRoom([...lti.sizeOf(model), frequencies.length]);
    this.values = frequencies.map(lti.responseOf(model).atFrequency);
  }

  path(output: number, input: number): lti.Complex[] {
    return this.values.map((value) => complex.entry(value, output, input));
  }

  gains(output: number, input: number): number[] {
    return this.path(output, input).map(lti.modulus);
  }

  /** In degrees, unwrapped: the response gives the digits, and the roots give the branch. */
  phases(output: number, input: number): number[] {
    const branch = lti.continuousPhase(lti.channel(this.model, output, input), this.model.dt);
    return this.path(output, input).map((value, k) => {
      const expected = branch(this.frequencies[k]) * DEGREES;
      const gain = lti.modulus(value);
      if (!(gain > 0 && gain < Infinity)) return expected;
      const wrapped = lti.angle(value) * DEGREES;
      return wrapped + 360 * Math.round((expected - wrapped) / 360);
    });
  }

  /** For each frequency, in descending order. */
  singularValues(): Float64Array[] {
    const count = Math.min(...lti.sizeOf(this.model));
    return this.values.map((value) =>
      Number.isFinite(complex.frobeniusNorm(value))
        ? complex.singularValues(value)
        : new Float64Array(count).fill(Infinity),
    );
  }
}

/** Zeros this many times beyond every pole are not worth the decades that it takes to show them. */
const REMOTE = 1e5;

/** The roots that shape the response, and the frequencies that a plot should span. */
function featuresOf(model: lti.Model): { roots: lti.Complex[]; features: number[] } {
  const { dt } = model;
  const [p, m] = lti.sizeOf(model);
  const paths = p * m <= 16 ? lti.grid(p, m, (i, j) => lti.channel(model, i, j)).flat() : [];
  const [poles, zeros] = [lti.poles(model), paths.flatMap((path) => path.zeros)];
  const ofPoles = lti.cornerFrequencies(poles, dt);
  const isNear = (w: number): boolean =>
    model.form !== 'ss' ||
    ofPoles.length === 0 ||
    (w < REMOTE * largest(ofPoles) && w > smallest(ofPoles) / REMOTE);
  const features = [...ofPoles, ...lti.cornerFrequencies(zeros, dt).filter(isNear)];
  if (lti.isSiso(model) && lti.lowFrequency(paths[0], dt).integrators > 0) {
    features.push(...lti.gainCrossings(model, 1));
  }
  return { roots: [...poles, ...zeros], features };
}

function readRange(call: Call, key: number): [number, number] {
  const given = call.value(key);
  const ends =
    given.kind === 'cell' ? given.items.map((item) => toNumber(item, 'A frequency')) : [];
  if (ends.length === 2 && ends[0] > 0 && ends[0] < ends[1] && ends[1] < Infinity)
    return [ends[0], ends[1]];
  throw call.error(
    `A range must be {wmin, wmax}, with 0 < wmin < wmax, but it is {${ends.join(', ')}}.`,
    key,
  );
}

/**
 * A sweep of each model. The argument at `key` lists frequencies, or is a range `{wmin, wmax}`.
 * Without it the sweeps share one range, which also spans and visits the `marked` frequencies.
 */
export function readSweeps(
  call: Call,
  shown: readonly Shown[],
  key: number,
  marked: readonly number[] = [],
): Sweep[] {
  const models = shown.map(({ model }) => model);
  if (hasData(call, key) && call.value(key).kind !== 'cell') {
    const listed = call.read(key, (value) => toFiniteVector(value, 'The frequencies'));
    const isShown = (w: number, { dt }: lti.Model): boolean =>
      call.nargout > 0 || (w >= 0 && w * Math.abs(dt) <= Math.PI * (1 + 1e-12));
    return models.map(
      (model) =>
        new Sweep(
          model,
          listed.filter((w) => isShown(w, model)),
        ),
    );
  }
  const found = models.map(featuresOf);
  const ranges = hasData(call, key)
    ? [readRange(call, key)]
    : found.map(({ features }, k) => lti.frequencyRange([...features, ...marked], models[k].dt));
  const [low, high] = [smallest(ranges.flat()), largest(ranges.flat())];
  return models.map((model, k) => {
    const top = Math.min(high, Math.PI / Math.abs(model.dt));
    if (top <= low) return new Sweep(model, []);
    const grid = lti.frequencyGrid(found[k].roots, model.dt, { within: [low, top] });
    const visited = marked.filter((w) => w > low && w < top);
    return new Sweep(
      model,
      [...grid, ...visited].sort((a, b) => a - b),
    );
  });
}
