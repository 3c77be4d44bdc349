// The names and units of a plant's signals, and the words that are made from them.
import type { Matrix } from '../../linalg/index.ts';
import { capitalised } from '../declaration/data.ts';

export type SignalKind = 'state' | 'input' | 'output' | 'measurement';

/** Users' names and units are plain text, wherever they are shown. */
export interface Signal {
  /** For use in a sentence: `sway`, or else `state 3`. */
  name: string;
  /** For an axis or a legend: `sway`, or else `State 3`. */
  title: string;
  /** Empty if it is unknown. */
  unit: string;
  isNamed: boolean;
}

/** The values of a kind's two fields. An entry is empty where nothing was given. */
export type Labelled<Kind extends SignalKind> = Record<
  `${Kind}${'Names' | 'Units'}`,
  readonly string[]
>;

export function signalsOf<Kind extends SignalKind>(kind: Kind, input: Labelled<Kind>): Signal[] {
  return input[`${kind}Names`].map((given, i) => {
    const name = given || `${kind} ${i + 1}`;
    const unit = input[`${kind}Units`][i];
    return { name, title: given || capitalised(name), unit, isNamed: given !== '' };
  });
}

/** An unnamed output that is simply a state, in each of `maps`, takes that state's name and unit. */
export function namedAfterStates(
  outputs: readonly Signal[],
  maps: readonly Matrix[],
  states: readonly Signal[],
): Signal[] {
  const distinct = [...new Set(maps)];
  return outputs.map((output, i) => {
    const j = distinct[0].getRow(i).indexOf(1);
    const picksIt = (C: Matrix): boolean => C.getRow(i).every((c, k) => c === Number(k === j));
    const state = states[j] as Signal | undefined;
    if (output.isNamed || !state || !distinct.every(picksIt)) return output;
    return { ...(state.isNamed ? state : output), unit: output.unit || state.unit };
  });
}

/** `sway (deg)` */
export function labelOf({ title, unit }: Pick<Signal, 'title' | 'unit'>): string {
  return unit ? `${title} (${unit})` : title;
}

/** `0.31 deg` */
export function withUnit(amount: string, unit: string): string {
  return unit ? `${amount} ${unit}` : amount;
}

const grouped = (unit: string): string => (/^[\p{L}°%]+$/u.test(unit) ? unit : `(${unit})`);

/** The unit of a variance: `deg²`, or `(m/s)²`. */
export function squaredUnit(unit: string): string {
  return unit && `${grouped(unit)}²`;
}

/** The unit of a gain: `N/deg`, or `N/(m/s)`. Empty unless both are known. */
export function ratioUnit(over: string, under: string): string {
  return over && under && `${grouped(over)}/${grouped(under)}`;
}
