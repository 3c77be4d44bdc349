import {
  column,
  fromRows,
  largest,
  powerOfTwo,
  range,
  row,
  smallest,
  sum,
  vectorNorm,
} from '../../linalg/index.ts';
import { takeNearest } from '../placement/poles.ts';
import { type Complex, distance, modulus, withConjugates } from './roots.ts';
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
): StateSpace {
  let system = gain(row([1]));
  let remaining = k;
  for (const section of interleaved(sections(zeros, poles))) {
    // A section with fewer zeros than poles gets a gain near 1, so that states are of one size.
    const unit = powerOfTwo(modulus(section.poles[0]));
    const boost = unit ** (section.poles.length - section.zeros.length);
    const { A, B, C, D } = realised(section, unit);
    system = chained({ A, B: B.times(boost), C, D: D.times(boost) }, system);
    remaining /= boost;
  }
  return chained(gain(row([remaining])), system);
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

/**
 * Orders the sections so that the gain so far stays near its share of the whole, at all speeds. A
 * run of sections that all attenuate would form its output by cancellation.
 */
function interleaved(all: readonly Section[]): readonly Section[] {
  if (all.length <= 3) return all;
  const roots = all.flatMap(({ poles, zeros }) => [...poles, ...zeros]);
  const probes = [0, 1].flatMap((centre) => {
    const sizes = roots.map((root) => distance(root, { re: centre, im: 0 })).filter(Boolean);
    const [near, far] = sizes.length > 0 ? [smallest(sizes), largest(sizes)] : [1, 1];
    const radii = range(PROBES).map((k) => near * (far / near) ** (k / (PROBES - 1)));
    return radii.map((radius) => ({ re: centre + 0.37 * radius, im: 0.93 * radius }));
  });
  const logSize = (of: readonly Complex[], probe: Complex): number =>
    sum(of.map((root) => Math.log(distance(root, probe))));
  const left = all.map((section) => ({
    section,
    gains: probes.map((probe) => logSize(section.zeros, probe) - logSize(section.poles, probe)),
  }));
  const shares = probes.map((_, k) => sum(left.map(({ gains }) => gains[k])) / all.length);
  let drift = probes.map(() => 0);
  return all.map(() => {
    const drifts = left.map(({ gains }) => drift.map((value, k) => value + gains[k] - shares[k]));
    const costs = drifts.map((values) => vectorNorm(values));
    const best = Math.max(costs.indexOf(smallest(costs)), 0);
    drift = drifts[best];
    return left.splice(best, 1)[0].section;
  });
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
