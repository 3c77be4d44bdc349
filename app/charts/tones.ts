import type { Mark, Tone } from '../../core/methods/index.ts';

const SERIES = 8;

export function colourOf(tone: Tone): string {
  if (typeof tone !== 'number') return `var(--tone-${tone})`;
  return `var(--series-${Math.abs(Math.trunc(tone)) % SERIES || 0})`;
}

export function toneOf(mark: Mark): Tone {
  if (mark.tone !== undefined) return mark.tone;
  if (mark.kind === 'wall') return 'constraint';
  return mark.kind === 'rule' ? 'reference' : 'design';
}

/** A thick line needs longer dashes, or it reads as dots. */
export const dashesFor = (width: number): string =>
  width > 2 ? `${3 * width} ${1.5 * width}` : '5 4';

/** How strongly the inside of a shape is tinted. */
export const TINT = {
  wall: 0.12,
  disk: 0.09,
  ellipses: 0.1,
  polygon: 0.14,
  band: 0.18,
  bars: 1,
};
