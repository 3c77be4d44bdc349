// The names and units of a model's signals. Whatever is done to the names is done to the units.
/** Labels for displays and plots. A list is absent, or has one name for each signal. */
export interface Names {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly states?: readonly string[];
  readonly inputUnits?: readonly string[];
  readonly outputUnits?: readonly string[];
  readonly stateUnits?: readonly string[];
  /** Of the whole model. */
  readonly title?: string;
}

export type Side = 'inputs' | 'outputs' | 'states';
type Labels = Names[Side];

export const UNITS_OF = {
  inputs: 'inputUnits',
  outputs: 'outputUnits',
  states: 'stateUnits',
} as const;

/** The names and the units of one side, each changed alike, as those of the side `to`. */
export function labelsOf(
  names: Names,
  side: Side,
  change: (labels: readonly string[]) => Labels = (labels) => labels,
  to = side,
): Names {
  const [own, units] = [names[side], names[UNITS_OF[side]]];
  return { [to]: own && change(own), [UNITS_OF[to]]: units && change(units) };
}

/** The labels of the signals at these positions. */
export function chosenLabels(names: Names, side: Side, positions: readonly number[]): Names {
  return labelsOf(names, side, (labels) => positions.map((k) => labels[k]));
}

/** For signals that several models share: the first names, and the first units, that any has. */
export function sharedLabels(all: readonly Names[], side: Side): Names {
  const first = (key: Exclude<keyof Names, 'title'>): Labels =>
    all.find((names) => names[key])?.[key];
  return { [side]: first(side), [UNITS_OF[side]]: first(UNITS_OF[side]) };
}

/** For signals that follow one another. A part without labels gets as many empty ones as it counts. */
export function joinedLabels(all: readonly Names[], side: Side, counts: readonly number[]): Names {
  const joined = (key: Exclude<keyof Names, 'title'>): Labels =>
    all.some((names) => names[key])
      ? all.flatMap((names, k) => names[key] ?? Array<string>(counts[k]).fill(''))
      : undefined;
  return { [side]: joined(side), [UNITS_OF[side]]: joined(UNITS_OF[side]) };
}

/** For a model in other states. */
export function withoutStates(names: Names): Names {
  return { ...names, states: undefined, stateUnits: undefined };
}
