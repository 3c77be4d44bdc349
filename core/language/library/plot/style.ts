// MATLAB's line specifications and properties, as the styles of marks.
import type { Mark, Style, Tone } from '../../../methods/index.ts';
import { type Value, isText, mismatch, toNumber, toText } from '../../values/index.ts';
import { fromTex } from './tex.ts';

type Marker = Extract<Mark, { kind: 'points' }>['symbol'];

export interface Look extends Style {
  /** Whether a line joins the points. It does, unless a marker is given without a line style. */
  line?: boolean;
  marker?: Marker;
  radius?: number;
}

/** Colours become the theme's tones, which stay apart for colour-blind readers and in the dark. */
const COLOURS: readonly { letter: string; name: string; rgb: number[]; tone: Tone }[] = [
  { letter: 'b', name: 'blue', rgb: [0, 0.2, 0.9], tone: 0 },
  { letter: 'y', name: 'yellow', rgb: [1, 0.8, 0], tone: 1 },
  { letter: 'g', name: 'green', rgb: [0.1, 0.75, 0.1], tone: 2 },
  { letter: 'm', name: 'magenta', rgb: [0.9, 0, 0.9], tone: 3 },
  { letter: 'r', name: 'red', rgb: [0.9, 0.1, 0], tone: 4 },
  { letter: 'c', name: 'cyan', rgb: [0.2, 0.9, 1], tone: 5 },
  { letter: 'k', name: 'black', rgb: [0, 0, 0], tone: 'reference' },
  { letter: 'w', name: 'white', rgb: [1, 1, 1], tone: 'faint' },
];

const MARKERS = new Map<string, Marker>([
  ['.', 'dot'],
  ['o', 'ring'],
  ['s', 'square'],
  ['square', 'square'],
  ['diamond', 'diamond'],
  ...Array.from('x+*', (letter): [string, Marker] => [letter, 'cross']),
  ...Array.from('d^v<>ph', (letter): [string, Marker] => [letter, 'diamond']),
]);

/** What a specification such as `r--o` asks for, or `undefined` if the text is none. */
export function readLineSpec(spec: string): Look | undefined {
  const look: Look = {};
  const named = COLOURS.find(({ name }) => name === spec);
  if (named) return { tone: named.tone };
  for (const part of spec.match(/square|diamond|--|-\.|\S/g) ?? []) {
    const colour = COLOURS.find(({ letter }) => letter === part);
    if (colour && look.tone === undefined) look.tone = colour.tone;
    else if (MARKERS.has(part) && !look.marker) look.marker = MARKERS.get(part);
    else if (/^[-:]/.test(part) && !look.line)
      Object.assign(look, { line: true, dashed: part !== '-' });
    else return undefined;
  }
  return look.marker ? { line: false, ...look } : look;
}

function nearestTone(rgb: readonly number[]): Tone {
  const [high, low] = [Math.max(...rgb), Math.min(...rgb)];
  if (high - low < 0.1) return high > 0.65 ? 'faint' : 'reference';
  // Pale and dark shades keep their hue.
  const hue = rgb.map((part) => (part - low) / (high - low));
  const distance = (other: number[]): number =>
    Math.hypot(...other.map((part, k) => part - hue[k]));
  return COLOURS.slice(0, 6).reduce((a, b) => (distance(b.rgb) < distance(a.rgb) ? b : a)).tone;
}

/** The tone for a colour's letter, name, `#rrggbb` or `[r g b]`. */
export function toneOf(colour: Value): Tone | undefined {
  if (!isText(colour)) {
    const isRgb =
      colour.kind === 'array' && [3, 4].includes(colour.re.length) && colour.dims[0] === 1;
    return isRgb ? nearestTone(Array.from(colour.re.subarray(0, 3))) : undefined;
  }
  const name = toText(colour).toLowerCase();
  const hex = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/.exec(name);
  if (hex) return nearestTone(hex.slice(1).map((part) => parseInt(part, 16) / 255));
  return COLOURS.find((known) => known.name === name || known.letter === name)?.tone;
}

/** One line of plain text from a text, a number, or a cell array of lines. */
export function toLabel(value: Value, what = 'A label'): string {
  if (value.kind === 'cell') return value.items.map((item) => toLabel(item, what)).join(' ');
  if (isText(value)) return fromTex(value.strings?.join(' ') ?? toText(value, what));
  if (value.kind === 'array' && value.re.length <= 1) return value.re.join('');
  throw mismatch(what, 'text', value);
}

/** What a property, named in lower case, changes. Undefined for one that pictures lack. */
export function lookOf(property: string, value: Value): Look | undefined {
  switch (property) {
    case 'color':
    case 'facecolor': {
      const tone = toneOf(value);
      return tone === undefined ? {} : { tone };
    }
    case 'linewidth':
      return { width: Math.max(1.25 * toNumber(value, 'LineWidth'), 1) };
    case 'linestyle': {
      const style = toText(value, 'LineStyle');
      return { line: style !== 'none', dashed: style !== '-' };
    }
    case 'marker':
      return { marker: MARKERS.get(toText(value, 'Marker')) };
    case 'markersize':
      return { radius: Math.min(toNumber(value, 'MarkerSize') / 2, 7) };
    case 'facealpha':
    case 'markerfacealpha':
      return { opacity: toNumber(value, 'FaceAlpha') };
    case 'displayname':
      return { label: toLabel(value, 'DisplayName') };
    default:
      return undefined;
  }
}
