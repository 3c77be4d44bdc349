import { type Field, defineField } from '../declaration/field.ts';
import { describe, isList } from '../declaration/given.ts';
import { invalid } from '../declaration/refusal.ts';
import { number } from '../declaration/scalar-fields.ts';
import type { Size } from '../declaration/sizes.ts';
import type { SignalKind } from './signals.ts';

type GivenLabels = string | readonly (string | null)[];
type LabelsField = Field<GivenLabels, string[], false>;

const isLabel = (item: unknown): item is string | null => typeof item === 'string' || item === null;

/** One text for each signal. Those that are left out are empty. */
function labels(size: Size, help: string): LabelsField {
  const info = { kind: 'labels', help, shape: [size] } as const;
  return defineField<GivenLabels, string[]>(info, (given, name, sizes) => {
    const items = typeof given === 'string' ? [given] : given;
    if (isList(items) && items.every(isLabel) && sizes.match(size, items.length, name)) {
      return items.map((item) => item?.replace(/\s+/g, ' ').trim() ?? '');
    }
    const needed = `a list of ${sizes.show(size)} texts${sizes.origins([size], name)}`;
    throw invalid(name, `${name} must be ${needed}, but it is ${describe(given)}.`);
  }).default({ text: 'none', make: (sizes) => Array<string>(sizes.get(size) ?? 0).fill('') });
}

/** `stateNames` and `stateUnits`, or their like. They follow the field that fixes their size. */
export function labelFields<Kind extends SignalKind>(
  kind: Kind,
  size: Size,
): Record<`${Kind}${'Names' | 'Units'}`, LabelsField> {
  return {
    [`${kind}Names`]: labels(size, `The name of each ${kind}, for pictures and messages.`),
    [`${kind}Units`]: labels(
      size,
      `The unit of each ${kind}. It labels numbers, and converts none.`,
    ),
  } as Record<`${Kind}${'Names' | 'Units'}`, LabelsField>;
}

/** For n states and m inputs. */
export const signalFields = { ...labelFields('state', 'n'), ...labelFields('input', 'm') };

/** The time of a method that plans N steps. */
export const horizonTimeFields = {
  T: number(
    'The length of the horizon in seconds. With it the plant is continuous: the input is held over T/N, and W is an intensity.',
    { above: 0 },
  ).optional('the plant is discrete'),
  dt: number('The sample time of a discrete plant, for the time axes.', { atLeast: 0 }).optional(
    'time is counted in steps',
  ),
};
