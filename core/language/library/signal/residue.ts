// b(s) / a(s) = Σ r / (s − p)^m + k(s). Poles that nearly coincide have large residues of opposite
// signs, whose sum loses digits.
import type { Call, Returned } from '../../builtin.ts';
import { type Complex } from '../../operations/index.ts';
import { EMPTY } from '../../values/index.ts';
import { readFinite } from '../algebra/operand.ts';
import { readAll, toVector } from '../arguments.ts';
import { define } from '../declare.ts';
import { type Slice, asColumn, eachPart } from '../slices.ts';
import { entriesOf, rowOf, sliceOf, withRoots } from './polynomials.ts';
import { distance, distinctRoots, listed, taylor } from './repeated-roots.ts';
import { combined, convolve, divide, seriesQuotient, withoutLeadingZeros } from './sequences.ts';

/** Given poles this near, as a share of their size, are one pole: `roots` splits a double one less. */
const NEARNESS = 1e-7;

function coincide(p: Complex, q: Complex): boolean {
  return distance(p, q) <= NEARNESS * Math.hypot(...p);
}

function expand(call: Call): Returned {
  const [b, a] = [0, 1].map((key) => withoutLeadingZeros(readFinite(call, key, toVector)));
  if (a.re.length === 0) throw call.error('The denominator must not be zero.', 1);
  const { quotient, remainder } = divide(b, a);
  const { roots, reliable } = distinctRoots(a);
  if (!reliable)
    call.warn('Rounding in the coefficients leaves some poles, and their residues, in doubt.', 1);
  const residues = roots.flatMap(({ at, multiplicity }, k) => {
    const distances = listed(roots.toSpliced(k, 1)).map(([re, im]): Complex => [
      re - at[0],
      im - at[1],
    ]);
    const rest = convolve(sliceOf(entriesOf(a).slice(0, 1)), withRoots(distances));
    const terms = seriesQuotient(
      taylor(remainder, at),
      eachPart(rest, (part) => part.toReversed()),
      multiplicity,
    );
    return entriesOf(terms).reverse();
  });
  const [r, p] = [residues, listed(roots)].map((list) => asColumn(rowOf(sliceOf(list))));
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
