import { type Loosening, brief } from '../../declaration/index.ts';
import type { SystemInput } from './fields.ts';
import type { Mode } from './mode.ts';
import { readSystem } from './system.ts';

/** Sets are judged in units of the walls, so a wall that is moved too far makes every set flat. */
const BOUNDS = [
  { name: 'uMin', words: 'the lower bound on input', widths: -100 },
  { name: 'uMax', words: 'the upper bound on input', widths: 100 },
  { name: 'xMin', words: 'the lower wall on state', widths: -10 },
  { name: 'xMax', words: 'the upper wall on state', widths: 10 },
] as const;

/** Each finite bound, once, in the input in which it was written. */
export function boundLoosenings(input: SystemInput): Loosening[] {
  const all = readSystem(input).modes.flatMap((mode) => [...ofBounds(mode), ...ofCuts(mode)]);
  return [...new Map(all.map((one) => [`${one.field} ${one.entry}`, one])).values()];
}

function ofBounds(mode: Mode): Loosening[] {
  return BOUNDS.flatMap(({ name, words, widths }) => {
    const { value, field } = mode.source(name);
    const width = name.startsWith('u') ? mode.uMax.minus(mode.uMin) : mode.half.times(2);
    const isShared = value?.size === 1 && width.size > 1;
    return finiteEntries(value?.data).map(([entry, current]) => {
      const subject = isShared ? words.replace(' on ', ' on every ') : `${words} ${entry + 1}`;
      const constraint = subject + (field === name ? '' : mode.suffix);
      return moving({ constraint, field, entry, current }, widths * width.data[entry]);
    });
  });
}

function ofCuts(mode: Mode): Loosening[] {
  const { value, field } = mode.source('h');
  const widths = mode.source('H').value?.map(Math.abs).times(mode.half.times(2));
  return finiteEntries(value?.data).map(([entry, current]) => {
    const constraint = `the offset of wall ${entry + 1}${field === 'h' ? '' : mode.suffix}`;
    return moving({ constraint, field, entry, current }, 10 * (widths?.data[entry] ?? 0));
  });
}

function finiteEntries(values: Float64Array | undefined): [entry: number, value: number][] {
  return [...(values?.entries() ?? [])].filter(([, value]) => Number.isFinite(value));
}

function moving(
  bound: Pick<Loosening, 'constraint' | 'field' | 'current'> & { entry: number },
  distance: number,
): Loosening {
  return {
    ...bound,
    loosest: bound.current + distance,
    edits: (set) => [{ field: bound.field, entry: [bound.entry], set }],
    advice: (value) => `must be at ${distance > 0 ? 'least' : 'most'} ${brief(value)}`,
  };
}
