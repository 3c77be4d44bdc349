import { FrequencyResponse, type LinearSystem } from '../../control/index.ts';
import type { ComplexVector } from '../../linalg/index.ts';
import type { Mark, Picture } from '../declaration/index.ts';
import { sweepFrequencies } from './sweep.ts';

const CURVE_POINTS = 200;

export function poleMarks(
  poles: ComplexVector | undefined,
  label: string,
  symbol: 'cross' | 'ring',
  tone: Mark['tone'],
): Mark[] {
  return poles ? [{ kind: 'points', x: poles.re, y: poles.im, symbol, label, tone }] : [];
}

/** The complex plane. `discrete` says which stability boundary to draw, if any. */
export function complexPlane(title: string, marks: readonly Mark[], discrete?: boolean): Picture {
  const style = { label: 'stability boundary', tone: 'faint', dashed: true } as const;
  const boundary: Mark = discrete
    ? { kind: 'disk', center: [0, 0], radius: 1, ...style }
    : { kind: 'rule', axis: 'x', at: 0, ...style };
  return {
    title,
    x: { label: 'real part' },
    y: { label: 'imaginary part' },
    equal: true,
    marks: discrete === undefined ? marks : [boundary, ...marks],
  };
}

export function loopPoles(
  open: ComplexVector,
  closed: ComplexVector | undefined,
  discrete: boolean,
): Picture[] {
  const marks = [
    ...poleMarks(open, 'open loop', 'ring', 'reference'),
    ...poleMarks(closed, 'closed loop', 'cross', 'design'),
  ];
  return [complexPlane('Poles', marks, discrete)];
}

/** The largest singular value against frequency, with the level of its peak. */
export function gainPicture(
  system: Required<LinearSystem>,
  peak?: { norm: number; frequency: number | null },
): Picture {
  const response = new FrequencyResponse(system);
  const atPeak = peak?.frequency ? [peak.frequency] : [];
  const x = [...sweepFrequencies(system, CURVE_POINTS), ...atPeak].sort((a, b) => a - b);
  const y = x.map((frequency) => response.gain(frequency) || NaN);
  const level: Mark[] = peak?.norm
    ? [{ kind: 'rule', axis: 'y', at: peak.norm, label: 'peak', tone: 'reference', dashed: true }]
    : [];
  return {
    title: 'Gain',
    x: { label: 'frequency (rad/s)', log: true },
    y: { label: 'largest singular value', log: true },
    marks: [{ kind: 'line', x, y, label: 'gain', tone: 'design' }, ...level],
  };
}
