// Bode plots of loops, with their margins marked.
import type * as lti from '../../../../control/lti/index.ts';
import { type Mark, type Picture } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { decibels, type Sweep } from '../sweep.ts';
import { draw, guide, pathsOf, rounded } from './compose.ts';
import { bodePair } from './frequency.ts';

/** Beyond this, panels are too many to read. */
const MOST_LOOPS = 18;

type Least = Pick<lti.LoopMargins, 'gain' | 'phase'>;

export interface MarginReport {
  sweep: Sweep;
  /** Where the loop is opened. Empty for a model of a single loop. */
  input: string;
  /** Absent if the loop has no margin. */
  least?: Least;
  isStable: boolean;
  /** Why it is not stable, where the picture does not show that. */
  cause?: string;
}

/** A bar from the curve to the level at which the loop would oscillate. */
function gap(frequency: number, value: number, critical: number, tip: string): Mark[] {
  return [
    {
      kind: 'line',
      x: [frequency, frequency],
      y: [value, critical],
      tone: 'reference',
      width: 2.5,
      tips: [tip, tip],
    },
    { kind: 'points', x: [frequency], y: [value], tone: 'reference', tips: [tip] },
  ];
}

function marked(
  [top, bottom]: readonly Picture[],
  sweep: Sweep,
  { gain, phase }: Least,
): Picture[] {
  const phases = sweep.phases(0, 0);
  const phaseAt = ({ frequency }: lti.Crossing): number | undefined =>
    sweep.frequencies.includes(frequency)
      ? phases[sweep.frequencies.indexOf(frequency)]
      : undefined;
  const [atGain, atPhase] = [phaseAt(gain), phaseAt(phase)];
  const where = ({ frequency }: lti.Crossing): string =>
    Number.isNaN(frequency) ? '' : ` at ${rounded(frequency)} rad/s`;
  const gainText = `Gain margin ${rounded(decibels(gain.margin))} dB${where(gain)}`;
  const phaseText = `Phase margin ${rounded(phase.margin)}°${where(phase)}`;

  const critical = atPhase === undefined ? (atGain ?? -180) : atPhase - phase.margin;
  const levels = new Set([critical, atGain ?? critical].map(Math.round));
  const crossings = [gain, phase].flatMap((crossing) =>
    phaseAt(crossing) === undefined ? [] : guide('x', crossing.frequency),
  );
  const gainGap =
    atGain === undefined ? [] : gap(gain.frequency, -decibels(gain.margin), 0, gainText);
  const phaseGap = atPhase === undefined ? [] : gap(phase.frequency, atPhase, critical, phaseText);
  const guides = [...levels].map((level) => guide('y', level));
  return [
    { ...top, title: gainText, marks: [guide('y', 0), ...crossings, ...top.marks, ...gainGap] },
    { ...bottom, title: phaseText, marks: [...guides, ...crossings, ...bottom.marks, ...phaseGap] },
  ];
}

/** A single loop has its gain above its phase. Several have a row each. */
export function drawMargins(
  call: Call,
  shown: readonly Shown[],
  reports: readonly MarginReport[],
): void {
  if (reports.length > MOST_LOOPS) {
    throw call.error(
      `margin draws up to ${MOST_LOOPS} loops, but there are ${reports.length}. Ask for the numbers: [Gm, Pm] = margin(design).`,
    );
  }
  const isSingle = reports.length === 1;
  const pictures = reports.flatMap(({ sweep, input, least, isStable, cause }) => {
    const own = [{ ...shown[0], model: sweep.model }];
    const pair = bodePair(own, [sweep], pathsOf(call, own)[0][0], true);
    const [gain, phase] = least
      ? marked(pair, sweep, least)
      : [
          { ...pair[0], title: 'No gain margin' },
          { ...pair[1], title: 'No phase margin' },
        ];
    const verdict = `The closed loop is ${isStable ? '' : 'not '}stable.`;
    const others = isSingle ? undefined : 'The other loops stay closed.';
    const pictures = [
      isSingle ? gain : { ...gain, x: phase.x, caption: others },
      { ...phase, caption: [verdict, cause].filter(Boolean).join(' ') },
    ];
    return input
      ? pictures.map((picture) => ({
          ...picture,
          title: `${input}: ${picture.title?.replace(/^./, (first) => first.toLowerCase()) ?? ''}`,
        }))
      : pictures;
  });
  draw(call, shown, pictures, isSingle ? 1 : 2);
}
