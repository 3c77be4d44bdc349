// What closing a loop does: its margins, and where its poles go.
import * as lti from '../../../control/lti/index.ts';
import { type Matrix, row, tabulate } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  isNumeric,
  isText,
  rowVector,
  struct,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { readAll, readFlags, toNumbers } from '../arguments.ts';
import { define } from '../declare.ts';
import { fromRoots, toFiniteVector } from './data.ts';
import { drawDampingGrid } from './pictures/damping.ts';
import { drawMargins } from './pictures/frequency.ts';
import { drawPoleZeroMap, drawRootLoci } from './pictures/plane.ts';
import { hasData, readScalar, readShown, requireSiso } from './readers.ts';
import { DEGREES, readSweeps } from './sweep.ts';
import { toModel } from './system.ts';

function isLoopStable(L: lti.Model): boolean {
  return lti.isStable(lti.feedback(L, lti.staticModel(row([1]))));
}

function marginData({ gain, phase }: ReturnType<typeof lti.leastMargins>): ValueLike[] {
  return [gain.margin, phase.margin, gain.frequency, phase.frequency];
}

function measuredMargins(call: Call): ValueLike[] {
  const [gains, phases, frequencies] = readAll(call, toNumbers);
  if (gains.length !== frequencies.length || phases.length !== frequencies.length) {
    throw call.error(
      `There must be a gain and a phase for each of the ${frequencies.length} frequencies, ` +
        `but there are ${gains.length} and ${phases.length}.`,
    );
  }
  return marginData(lti.leastMargins(lti.interpolatedMargins(gains, phases, frequencies)));
}

function margin(call: Call): ValueLike[] {
  if (call.args.length === 3 && call.args.every(isNumeric)) return measuredMargins(call);
  const { shown, next } = readShown(call);
  if (shown.length > 1)
    throw call.error('margin takes one model. Use bode to compare several.', shown[1].key);
  const L = requireSiso(call, shown[0].model);
  const least = lti.leastMargins(lti.allMargins(L));
  const isStable = isLoopStable(L);
  if (call.nargout > 0) {
    if (!isStable) call.warn('The closed loop is not stable, so these are not margins of safety.');
    return marginData(least);
  }
  const [sweep] = readSweeps(call, shown, next, [least.gain.frequency, least.phase.frequency]);
  drawMargins(call, shown, sweep, { ...least, isStable });
  return [];
}

function allmargin(call: Call): Value {
  const L = requireSiso(call, call.read(0, toModel));
  const { gain, phase } = lti.allMargins(L);
  const list = (crossings: lti.Crossing[], part: keyof lti.Crossing): Value =>
    rowVector(crossings.map((crossing) => crossing[part]));
  // A delay only adds lag, so a negative phase margin is nearly a whole turn away.
  const delays = phase.map(
    ({ margin, frequency }) => ((margin + 360) % 360) / DEGREES / frequency / (Math.abs(L.dt) || 1),
  );
  return struct({
    GainMargin: list(gain, 'margin'),
    GMFrequency: list(gain, 'frequency'),
    PhaseMargin: list(phase, 'margin'),
    PMFrequency: list(phase, 'frequency'),
    DelayMargin: rowVector(delays),
    DMFrequency: list(phase, 'frequency'),
    Stable: isLoopStable(L),
  });
}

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
    'margin(L) | [Gm, Pm, Wcg, Wcp] = margin(L) | [Gm, Pm, Wcg, Wcp] = margin(mag, phase, w)',
    'The gain margin (a ratio) and phase margin (in degrees) nearest to instability, and their frequencies.',
    margin,
  ),
  define(
    'S = allmargin(L)',
    'Every gain, phase and delay margin of a loop, and whether it is stable.',
    allmargin,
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
