import { type Loosening, brief } from '../../declaration/index.ts';
import { withUnit } from '../../plant/index.ts';
import type { Mode } from './mode.ts';
import type { System } from './system.ts';

/** Sets are judged in units of the walls, so a wall that is moved too far makes every set flat. */
const BOUNDS = [
  { name: 'uMin', words: 'the lower bound on', widths: -100 },
  { name: 'uMax', words: 'the upper bound on', widths: 100 },
  { name: 'xMin', words: 'the lower wall on', widths: -10 },
  { name: 'xMax', words: 'the upper wall on', widths: 10 },
] as const;

/** Each finite bound, once, in the input in which it was written. */
export function boundLoosenings(system: System): Loosening[] {
  const all = system.modes.flatMap((mode) => [...ofBounds(system, mode), ...ofCuts(mode)]);
  return [...new Map(all.map((one) => [`${one.field} ${one.entry}`, one])).values()];
}

function ofBounds({ states, inputs }: System, mode: Mode): Loosening[] {
  return BOUNDS.flatMap(({ name, words, widths }) => {
    const { value, field } = mode.source(name);
    const [noun, signals, width] = name.startsWith('u')
      ? ['input', inputs, mode.uMax.minus(mode.uMin)]
      : ['state', states, mode.half.times(2)];
    const isShared = value?.size === 1 && width.size > 1;
    return finiteEntries(value?.data).map(([entry, current]) => {
      const subject = isShared ? `every ${noun}` : signals[entry].name;
      const constraint = `${words} ${subject}${field === name ? '' : mode.suffix}`;
      const unit = isShared ? '' : signals[entry].unit;
      return moving({ constraint, field, entry, current }, widths * width.data[entry], unit);
    });
  });
}

function ofCuts(mode: Mode): Loosening[] {
  const { value, field } = mode.source('stateBounds');
  const widths = mode.source('stateNormals').value?.map(Math.abs).times(mode.half.times(2));
  return finiteEntries(value?.data).map(([entry, current]) => {
    const constraint = `the offset of wall ${entry + 1}${field === 'stateBounds' ? '' : mode.suffix}`;
    return moving({ constraint, field, entry, current }, 10 * (widths?.data[entry] ?? 0));
  });
}

function finiteEntries(values: Float64Array | undefined): [entry: number, value: number][] {
  return [...(values?.entries() ?? [])].filter(([, value]) => Number.isFinite(value));
}

function moving(
  bound: Pick<Loosening, 'constraint' | 'field' | 'current'> & { entry: number },
  distance: number,
  unit = '',
): Loosening {
  return {
    ...bound,
    loosest: bound.current + distance,
    edits: (set) => [{ field: bound.field, entry: [bound.entry], set }],
    advice: (value) =>
      `must be at ${distance > 0 ? 'least' : 'most'} ${withUnit(brief(value), unit)}`,
  };
}
