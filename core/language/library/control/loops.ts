// Where poles and zeros lie, and where closing a loop sends them.
import * as lti from '../../../control/lti/index.ts';
import { type Matrix, tabulate } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { isText, rowVector, type ValueLike } from '../../values/index.ts';
import { readFlags } from '../arguments.ts';
import { define } from '../declare.ts';
import { fromRoots, toFiniteVector } from './data.ts';
import { drawDampingGrid } from './pictures/damping.ts';
import { drawPoleZeroMap, drawRootLoci } from './pictures/plane.ts';
import { hasData, readScalar, readShown, requireSiso } from './readers.ts';

function rlocus(call: Call): ValueLike[] {
  const { shown, next } = readShown(call, { choosesInput: false });
  const given = hasData(call, next) ? call.read(next, toFiniteVector) : undefined;
  const loci = shown.map(({ model, key }) => {
    const L = lti.channel(requireSiso(call, model, key));
    const source = lti.sourceOf(model) && lti.realisation(model);
    return lti.rootLocus(L, model.dt, given, source);
  });
  if (call.nargout === 0) {
    drawRootLoci(call, shown, loci);
    return [];
  }
  const { gains, roots } = loci[0];
  const part = (name: keyof lti.Complex): Matrix =>
    tabulate(roots[0].length, gains.length, (i, k) => roots[k][i][name]);
  return [{ re: part('re'), im: part('im') }, rowVector(gains)];
}

function pzmap(call: Call): ValueLike[] {
  const { shown } = readShown(call, { allowed: 0, choosesInput: false });
  if (call.nargout > 0)
    return [lti.poles, lti.zeros].map((roots) => fromRoots(roots(shown[0].model)));
  drawPoleZeroMap(call, shown);
  return [];
}

function dampingGrid(dt: number) {
  return (call: Call): void => {
    readFlags(call, 0, ['new']);
    const read = (key: number): number[] | undefined =>
      key < call.args.length && !isText(call.args[key])
        ? call.read(key, toFiniteVector)
        : undefined;
    drawDampingGrid(call, dt && readScalar(call, 2, 'Ts', dt), read(0), read(1));
  };
}

export const loops = [
  define(
    'sgrid | sgrid(zeta, wn)',
    'Lines of constant damping and natural frequency, over a plot of the s-plane.',
    dampingGrid(0),
  ),
  define(
    'zgrid | zgrid(zeta, wn) | zgrid(zeta, wn, Ts)',
    'Lines of constant damping and natural frequency (in rad/sample), over a plot of the z-plane.',
    dampingGrid(1),
  ),
  define(
    "rlocus(L) | rlocus(L1, 'r--', L2, ...) | [r, k] = rlocus(L) | r = rlocus(L, k)",
    'The poles of feedback(k*L, 1) as the gain k grows from 0: a column of r for each gain.',
    rlocus,
  ),
  define(
    "pzmap(sys) | pzmap(sys1, 'r', sys2, ...) | [p, z] = pzmap(sys)",
    'The poles and zeros in the complex plane.',
    pzmap,
  ),
];
