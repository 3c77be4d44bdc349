// A design's plant as the card, the simulator, generated code and `ss(design)` see it.
import { Matrix, maxAbs, shifted, zeros } from '../../linalg/index.ts';
import { type PlantModel, type PlantUse, isGiven } from './model.ts';
import {
  type Labelled,
  type Signal,
  type SignalKind,
  namedAfterStates,
  signalsOf,
} from './signals.ts';
import { type Timing, timingOf } from './time.ts';

export interface PlantView {
  timing: Timing;
  states: Signal[];
  inputs: Signal[];
  /** What the controller sees: the rows of the method's measurement, or else the states. */
  measured: Signal[];
  /** The model's outputs, unless a field takes their place. Without any, they are the states. */
  output?: { C: Matrix; D: Matrix; signals: Signal[] };
}

type Values = Readonly<Record<string, unknown>>;

function signalsIn(kind: SignalKind, values: Values): Signal[] {
  return isGiven(values[`${kind}Names`]) ? signalsOf(kind, values as Labelled<SignalKind>) : [];
}

/** `named` are the fields that the user gave, and `values` all of them, as they were read. */
export function viewOf(
  use: PlantUse,
  named: Values,
  values: Values,
  model?: PlantModel,
): PlantView {
  const { time, actuation = 'B', measurement, measuredAs = 'output' } = use;
  const [states, inputs, outputs] = (['state', 'input', measuredAs] as const).map((kind) =>
    signalsIn(kind, values),
  );
  const isNamed = (field?: string | null): boolean =>
    typeof field === 'string' && isGiven(named[field]);
  const isMeasured = isNamed(measurement) || (measurement !== undefined && model?.C !== undefined);
  const timing = timingOf(time, use.samples ? {} : values);
  const view = { timing, states, inputs, measured: isMeasured ? outputs : states };

  const steps = [isMeasured ? values[measurement ?? ''] : model?.C].flat();
  const maps = steps.filter((step) => step instanceof Matrix);
  if (maps.length === 0) return view;
  const [C] = maps;
  const isModels = !isNamed(measurement) && !isNamed(actuation);
  const D = (isModels ? model?.D : undefined) ?? zeros(C.rows, inputs.length);
  const given = isMeasured || !model ? outputs : signalsOf('output', model);
  const isDirect = D.data.some(Boolean);
  const signals = isDirect ? given : namedAfterStates(given, maps, states);
  // Outputs that are the states, and have no labels of their own, are known by the states' labels.
  const isBare = given.every(({ isNamed, unit }) => !isNamed && !unit);
  const areStates = C.rows === C.columns && maxAbs(shifted(C, -1)) === 0 && !isDirect;
  const measured = !isMeasured || (isBare && areStates) ? states : signals;
  return { ...view, measured, output: { C, D, signals } };
}
