// b(s) / a(s) = Σ r / (s − p)^m + k(s). Poles that nearly coincide have large residues of opposite
// signs, so those within a thousandth of each other count as one repeated pole, as in MATLAB.
import type { Call, Returned } from '../../builtin.ts';
import { type Complex, complexTimes } from '../../operations/index.ts';
import { EMPTY } from '../../values/index.ts';
import { readFinite } from '../algebra/operand.ts';
import { readAll, toVector } from '../arguments.ts';
import { define } from '../declare.ts';
import { type Slice, asColumn, eachPart } from '../slices.ts';
import { entriesOf, rootsOf, rowOf, sliceOf, withRoots } from './polynomials.ts';
import { combined, convolve, divide, seriesQuotient, withoutLeadingZeros } from './sequences.ts';

const NEARNESS = 1e-3;

function coincide(p: Complex, q: Complex): boolean {
  return Math.hypot(p[0] - q[0], p[1] - q[1]) <= NEARNESS * Math.hypot(...p);
}

/** The poles in groups, with each replaced by the mean of its group. */
function grouped(poles: readonly Complex[]): Complex[][] {
  const groups: Complex[][] = [];
  for (const pole of poles) {
    const group = groups.find(([first]) => coincide(first, pole));
    if (group) group.push(pole);
    else groups.push([pole]);
  }
  return groups.map((group) => {
    const [re, im] = [0, 1].map(
      (part) => group.reduce((sum, pole) => sum + pole[part], 0) / group.length,
    );
    return group.map((): Complex => [re, Math.abs(im) < 1e-12 * Math.abs(re) ? 0 : im]);
  });
}

/** The coefficients of p in rising powers of s − centre, by repeated synthetic division. */
function taylor(p: Slice, centre: Complex): Slice {
  const terms = entriesOf(p);
  for (let end = terms.length; end > 1; end--) {
    for (let k = 1; k < end; k++) {
      const [re, im] = complexTimes(...terms[k - 1], ...centre);
      terms[k] = [terms[k][0] + re, terms[k][1] + im];
    }
  }
  return sliceOf(terms.reverse());
}

function expand(call: Call): Returned {
  const [b, a] = [0, 1].map((key) => withoutLeadingZeros(readFinite(call, key, toVector)));
  if (a.re.length === 0) throw call.error('The denominator must not be zero.', 1);
  const { quotient, remainder } = divide(b, a);
  const groups = grouped(rootsOf(a));
  const residues = groups.flatMap((group) => {
    const [x, y] = group[0];
    const distances = groups
      .filter((other) => other !== group)
      .flat()
      .map(([re, im]): Complex => [re - x, im - y]);
    const rest = convolve(sliceOf(entriesOf(a).slice(0, 1)), withRoots(distances));
    const terms = seriesQuotient(
      taylor(remainder, group[0]),
      eachPart(rest, (part) => part.toReversed()),
      group.length,
    );
    return entriesOf(terms).reverse();
  });
  const [r, p] = [residues, groups.flat()].map((list) => asColumn(rowOf(sliceOf(list))));
  return [r, p, b.re.length < a.re.length ? EMPTY : rowOf(quotient)];
}

function collect(call: Call): Returned {
  const [r, p, k] = readAll(call, toVector);
  if (r.re.length !== p.re.length)
    throw call.error(`There are ${r.re.length} residues for ${p.re.length} poles.`, 0);
  const poles = entriesOf(p);
  const a = withRoots(poles);
  let b: Slice = k.re.length > 0 ? convolve(k, a) : { re: new Float64Array(0) };
  entriesOf(r).forEach((residue, at) => {
    const others = poles.filter((pole, j) => j > at || !coincide(poles[at], pole));
    b = combined(b, convolve(sliceOf([residue]), withRoots(others)));
  });
  const scale = Math.hypot(...b.re);
  const isReal = !a.im && (b.im?.every((part) => Math.abs(part) <= 1e-13 * scale) ?? true);
  return [rowOf(isReal ? { re: b.re } : b), rowOf(a)];
}

export const residue = define(
  '[r, p, k] = residue(b, a) | [b, a] = residue(r, p, k)',
  'The partial fractions of b/a, or the ratio that they sum to.',
  (call) => (call.args.length === 2 ? expand(call) : collect(call)),
);
