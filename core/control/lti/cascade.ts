import {
  column,
  fromRows,
  largest,
  powerOfTwo,
  range,
  row,
  smallest,
  sum,
} from '../../linalg/index.ts';
import { takeNearest } from '../placement/poles.ts';
import { axisProbes } from './probes.ts';
import { type Complex, distance, LOW_ORDER, real, withConjugates } from './roots.ts';
import { chained, gain, type StateSpace } from './state-space.ts';

const PROBES = 8;

/** A factor of first or second order. */
interface Section {
  poles: Complex[];
  zeros: Complex[];
}

/**
 * Realises k Π(s − zero) / Π(s − pole) as a chain of first- and second-order sections, each zero
 * beside its nearest pole. Unlike a companion form, it keeps clustered poles where they are.
 * There must be no more zeros than poles.
 */
export function cascade(
  zeros: readonly Complex[],
  poles: readonly Complex[],
  k: number,
  dt: number,
): StateSpace {
  const isLong = poles.length > LOW_ORDER;
  const all = sections(zeros, poles);
  const probes = isLong ? axisProbes([...poles, ...zeros], dt) : coarseProbes([...poles, ...zeros]);
  let system = gain(row([1]));
  let remaining = k;
  let logBoost = 0;
  for (const { section, logPeak } of interleaved(all, probes)) {
    // Each section gets a gain near 1, or in a long chain all so far do, so states are of one size.
    const unit = unitOf(section, isLong && dt !== 0);
    const boost = isLong
      ? powerOfTwo(Math.exp(-logPeak - logBoost))
      : unit ** (section.poles.length - section.zeros.length);
    logBoost += Math.log(boost);
    const { A, B, C, D } = realised(section, unit);
    system = chained({ A, B: B.times(boost), C, D: D.times(boost) }, system);
    remaining /= boost;
  }
  return chained(gain(row([remaining])), system);
}

/** The speed of a section. In a long sampled chain it is measured from z = 1, where it is at rest. */
function unitOf({ poles }: Section, fromOne: boolean): number {
  return powerOfTwo(distance(poles[0], real(Number(fromOne))));
}

function sections(zeros: readonly Complex[], poles: readonly Complex[]): Section[] {
  const isReal = ({ im }: Complex): boolean => im === 0;
  const take = (from: Complex[], target: Complex): Complex[] =>
    [takeNearest(from, target) ?? []].flat();
  const realPoles = poles.filter(isReal);
  const pairedPoles = poles.filter(({ im }) => im > 0);
  const result: Section[] = [];
  for (const zero of zeros.filter(({ im }) => im > 0)) {
    const partners =
      pairedPoles.length > 0
        ? withConjugates(take(pairedPoles, zero))
        : [...take(realPoles, zero), ...take(realPoles, zero)];
    result.push({ poles: partners, zeros: withConjugates([zero]) });
  }
  for (const pole of [...pairedPoles, ...realPoles]) {
    result.push({ poles: withConjugates([pole]), zeros: [] });
  }
  for (const zero of zeros.filter(isReal)) {
    const open = result.filter((section) => section.zeros.length < section.poles.length);
    open.sort((a, b) => distance(a.poles[0], zero) - distance(b.poles[0], zero));
    open[0].zeros.push(zero);
  }
  return result;
}

/** A few points around s = 0 and z = 1, at all the speeds of the roots. */
function coarseProbes(roots: readonly Complex[]): Complex[] {
  return [0, 1].flatMap((centre) => {
    const sizes = roots.map((root) => distance(root, real(centre))).filter(Boolean);
    const [near, far] = sizes.length > 0 ? [smallest(sizes), largest(sizes)] : [1, 1];
    const radii = range(PROBES).map((k) => near * (far / near) ** (k / (PROBES - 1)));
    return radii.map((radius) => ({ re: centre + 0.37 * radius, im: 0.93 * radius }));
  });
}

/**
 * Orders the sections so that the gain so far stays near its share of the whole at every probe, and
 * gives the logarithm of its peak. A run of sections that all attenuate at one frequency would
 * leave the later ones to amplify mere rounding there. Up to three sections keep their order.
 */
function interleaved(
  all: readonly Section[],
  probes: readonly Complex[],
): { section: Section; logPeak: number }[] {
  const logSize = (of: readonly Complex[], probe: Complex): number =>
    sum(of.map((root) => Math.log(distance(root, probe))));
  const gains = all.map(({ zeros, poles }) =>
    probes.map((probe) => logSize(zeros, probe) - logSize(poles, probe)),
  );
  const shares = probes.map((_, k) => sum(gains.map((own) => own[k])) / all.length);
  const left = range(all.length);
  let soFar = probes.map(() => 0);
  return all.map((_, taken) => {
    const drift = soFar.map((value, k) => value - (taken + 1) * shares[k]);
    const costs = left.map((i) => squaredSum(drift, gains[i]));
    const [best] = left.splice(
      all.length <= 3 ? 0 : Math.max(costs.indexOf(smallest(costs)), 0),
      1,
    );
    soFar = soFar.map((value, k) => value + gains[best][k]);
    return { section: all[best], logPeak: largest(soFar) };
  });
}

/** ‖a + b‖² */
function squaredSum(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += (a[k] + b[k]) * (a[k] + b[k]);
  return total;
}

/** Uses differences of roots alone, so roots that crowd around z = 1 lose nothing. */
function realised({ poles, zeros }: Section, unit: number): StateSpace {
  const a = poles[0].re;
  const D = row([Number(zeros.length === poles.length)]);
  const offsets = zeros.map(({ re }) => a - re);
  if (poles.length === 1) return { A: row([a]), B: row([1]), C: row([offsets.at(0) ?? 1]), D };

  // With x₁ = u / denominator and x₂ = (s − a) x₁ / unit, expand the numerator about s = a.
  const b = poles[1].re;
  const square = poles[0].im ** 2;
  let [value, slope] = zeros.length === 0 ? [1, 0] : [offsets[0], 1];
  if (zeros.length === 2) {
    value = offsets[0] * offsets[1] + zeros[0].im ** 2 - square;
    slope = offsets[0] + (b - zeros[1].re);
  }
  const A = fromRows([
    [a, unit],
    [-square / unit, b],
  ]);
  return { A, B: column([0, 1 / unit]), C: row([value, slope * unit]), D };
}
