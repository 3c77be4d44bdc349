// The margins of a loop model, or of a design's loop at each input of its plant.
import { describePole } from '../../../control/index.ts';
import * as lti from '../../../control/lti/index.ts';
import { range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { openLoopOf } from '../../methods/closed-loop.ts';
import {
  columnVector,
  isNumeric,
  rowVector,
  structArray,
  toValue,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { readAll, toNumbers } from '../arguments.ts';
import { define } from '../declare.ts';
import { drawMargins, type MarginReport } from './pictures/margins.ts';
import { readModel, readScalar, readShown, requireSiso } from './readers.ts';
import { DEGREES, readSweeps } from './sweep.ts';

/** The loop through one input, with those through the others closed. */
interface OpenedLoop {
  L: lti.Model;
  /** The name of the input. Empty for a model of a single loop. */
  input: string;
  instability?: lti.Instability;
}

const isOfDesign = (call: Call): boolean => call.args[0].kind === 'design';

function openedLoops(call: Call, whole: lti.Model): OpenedLoop[] {
  const [p, m] = lti.sizeOf(whole);
  if (p !== m) {
    throw call.error(
      `${call.name} needs a loop with as many outputs as inputs, but this one is ${lti.shapeOf(whole)}.`,
      0,
    );
  }
  return range(m).map((j) => {
    const L = lti.singleLoop(whole, j);
    const name = whole.names.inputs?.[j] ?? '';
    const input = m > 1 || isOfDesign(call) ? name || `input ${j + 1}` : '';
    return { L, input, instability: lti.instabilityOf(L) };
  });
}

const HIDING = {
  unmoved: 'cannot move',
  unseen: 'does not see',
  cancelled: 'cancels with a zero',
};

/** Why the closed loop is not stable, where the frequency response does not show it. */
function hiddenCause({ L, input, instability }: OpenedLoop): string | undefined {
  if (!instability?.hidden) return undefined;
  const { pole, hidden } = instability;
  const loop = input ? `the loop at ${input}` : 'this loop';
  const place = `${L.dt === 0 ? 's' : 'z'} = ${describePole(pole.re, pole.im)}`;
  const cause = `It has a pole at ${place} that ${loop} ${HIDING[hidden]}, so the loop's frequency response hides it, and no change of its gain can cure it.`;
  if (input || hidden === 'cancelled') return cause;
  return `${cause} If this is one channel of several, the others are open here: allmargin of the whole loop closes them.`;
}

function warnOfInstability(call: Call, loops: readonly OpenedLoop[], consequence: string): void {
  if (!loops.some(({ instability }) => instability)) return;
  const sentences = [
    `The closed loop is not stable, so ${consequence}.`,
    loops.map(hiddenCause).find(Boolean),
  ];
  call.warn(sentences.filter(Boolean).join(' '));
}

const NOT_SAFE = 'these are not margins of safety';
const NO_MARGIN = 'it has no margin';

/** A struct for each loop. */
function byLoop(
  loops: readonly OpenedLoop[],
  fieldsOf: (loop: OpenedLoop) => Record<string, ValueLike>,
): Value {
  const all = loops.map((loop): Record<string, ValueLike> =>
    loop.input ? { Input: loop.input, ...fieldsOf(loop) } : fieldsOf(loop),
  );
  const fields = Object.keys(all[0]).map(
    (name) => [name, all.map((own) => toValue(own[name]))] as const,
  );
  return structArray([loops.length, 1], new Map(fields));
}

function marginData(all: readonly Pick<lti.LoopMargins, 'gain' | 'phase'>[]): ValueLike[] {
  return (['margin', 'frequency'] as const).flatMap((part) =>
    (['gain', 'phase'] as const).map((kind) => columnVector(all.map((own) => own[kind][part]))),
  );
}

function measuredMargins(call: Call): ValueLike[] {
  const [gains, phases, frequencies] = readAll(call, toNumbers);
  if (gains.length !== frequencies.length || phases.length !== frequencies.length) {
    throw call.error(
      `There must be a gain and a phase for each of the ${frequencies.length} frequencies, ` +
        `but there are ${gains.length} and ${phases.length}.`,
    );
  }
  return marginData([lti.leastMargins(lti.interpolatedMargins(gains, phases, frequencies))]);
}

/** A model of a loop keeps the crossings that MATLAB gives it, even if it is not stable. */
function leastOf(call: Call, { L }: OpenedLoop): Pick<lti.LoopMargins, 'gain' | 'phase'> {
  return isOfDesign(call) ? lti.safeMargins(L) : lti.leastMargins(lti.allMargins(L));
}

function margin(call: Call): ValueLike[] {
  if (call.args.length === 3 && call.args.every(isNumeric)) return measuredMargins(call);
  const { shown, next } = readShown(call, { ofDesign: openLoopOf });
  if (shown.length > 1)
    throw call.error('margin takes one model. Use bode to compare several.', shown[1].key);
  if (!isOfDesign(call)) requireSiso(call, shown[0].model);
  const loops = openedLoops(call, shown[0].model);
  if (call.nargout > 0) {
    warnOfInstability(call, loops, isOfDesign(call) ? NO_MARGIN : NOT_SAFE);
    return marginData(loops.map((loop) => leastOf(call, loop)));
  }
  const reports = loops.map((loop): MarginReport => {
    const { gain, phase } = leastOf(call, loop);
    const own = [{ ...shown[0], model: loop.L }];
    const [sweep] = readSweeps(call, own, next, [gain.frequency, phase.frequency]);
    const cause = hiddenCause(loop);
    // Crossings say nothing of safety where the instability is not among them.
    const least =
      loop.instability && (cause !== undefined || isOfDesign(call)) ? undefined : { gain, phase };
    return { sweep, input: loop.input, least, isStable: !loop.instability, cause };
  });
  drawMargins(call, shown, reports);
  return [];
}

function allmargin(call: Call): Value {
  const loops = openedLoops(call, readModel(call, 0, openLoopOf));
  if (isOfDesign(call) || loops.some(hiddenCause)) warnOfInstability(call, loops, NOT_SAFE);
  const list = (crossings: lti.Crossing[], part: keyof lti.Crossing): Value =>
    rowVector(crossings.map((crossing) => crossing[part]));
  return byLoop(loops, ({ L, instability }) => {
    const { gain, phase } = lti.allMargins(L);
    // A delay only adds lag, so a negative phase margin is nearly a whole turn away.
    const delays = phase.map(
      ({ margin, frequency }) =>
        ((margin + 360) % 360) / DEGREES / frequency / (Math.abs(L.dt) || 1),
    );
    return {
      GainMargin: list(gain, 'margin'),
      GMFrequency: list(gain, 'frequency'),
      PhaseMargin: list(phase, 'margin'),
      PMFrequency: list(phase, 'frequency'),
      DelayMargin: rowVector(delays),
      DMFrequency: list(phase, 'frequency'),
      Stable: !instability,
    };
  });
}

function diskmargin(call: Call): Value {
  const skew = readScalar(call, 1, 'The skew', 0);
  const loops = openedLoops(call, readModel(call, 0, openLoopOf));
  warnOfInstability(call, loops, NO_MARGIN);
  return byLoop(loops, ({ L }) => {
    const { size, gain, phase, frequency } = lti.diskMargin(L, skew);
    return {
      GainMargin: rowVector(gain),
      PhaseMargin: rowVector([0 - phase, phase]),
      DiskMargin: size,
      LowerBound: size,
      UpperBound: size,
      Frequency: frequency,
    };
  });
}

export const margins = [
  define(
    'margin(L) | margin(design) | [Gm, Pm, Wcg, Wcp] = margin(L) | [Gm, Pm, Wcg, Wcp] = margin(mag, phase, w)',
    'The gain margin (a ratio) and phase margin (in degrees) nearest to instability, and their frequencies. A design has a row for each input.',
    margin,
  ),
  define(
    'S = allmargin(L) | S = allmargin(design)',
    'Every gain, phase and delay margin of a loop, and whether it is stable; of several loops, one at a time.',
    allmargin,
  ),
  define(
    'DM = diskmargin(L) | DM = diskmargin(design) | DM = diskmargin(L, skew)',
    'How far gain and phase may change together before a loop turns unstable; of several loops, one at a time.',
    diskmargin,
  ),
];
