import { type Matrix, range, row, tabulate } from '../../linalg/index.ts';
import { cascade } from './cascade.ts';
import { ModelError } from './errors.ts';
import { minimal, structurallyMinimal } from './minimal.ts';
import {
  cancelled,
  type Factored,
  factored,
  fromFactored,
  monic,
  type Rational,
  staticRatio,
} from './rational.ts';
import {
  appended,
  chained,
  gain,
  selected,
  type StateSpace,
  wired,
  withTerms,
} from './state-space.ts';
import { type Complex, expand, modulus, upperHalf, withConjugates } from './roots.ts';
import { factoredOf } from './spectrum.ts';

/** Labels for displays and plots. A list is absent, or has one name for each signal. */
export interface Names {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly states?: readonly string[];
  /** Of the whole model. */
  readonly title?: string;
}

interface Common {
  /** 0 in continuous time; the sample time, or −1 if that is unspecified, in discrete time. */
  readonly dt: number;
  readonly names: Names;
}

export interface StateModel extends Common {
  readonly form: 'ss';
  readonly system: StateSpace;
}

/**
 * A transfer function keeps the entries that it was given, so that they read back unchanged.
 * Its responses come from their roots, or from the state-space cascade built on those.
 */
export interface TransferModel extends Common {
  readonly form: 'tf' | 'zpk';
  /** By output, then by input. */
  readonly entries: readonly (readonly Rational[])[];
}

export type Model = StateModel | TransferModel;
export type Form = Model['form'];

export function stateModel(system: StateSpace, dt = 0, names: Names = {}): StateModel {
  return { form: 'ss', system, dt, names };
}

export function transferModel(
  entries: TransferModel['entries'],
  dt = 0,
  form: TransferModel['form'] = 'tf',
): TransferModel {
  return { form, entries, dt, names: {} };
}

export function staticModel(D: Matrix): TransferModel {
  if (D.data.length === 0) throw new ModelError(`A gain cannot be empty, but it is ${D.shape}.`);
  return transferModel(grid(D.rows, D.columns, (i, j) => staticRatio(D.get(i, j))));
}

export function grid<T>(rows: number, columns: number, entry: (i: number, j: number) => T): T[][] {
  return range(rows).map((i) => range(columns).map((j) => entry(i, j)));
}

export function sizeOf(model: Model): [outputs: number, inputs: number] {
  if (model.form === 'ss') return [model.system.D.rows, model.system.D.columns];
  return [model.entries.length, model.entries[0].length];
}

export function isSiso(model: Model): boolean {
  return sizeOf(model).every((size) => size === 1);
}

export function isProper(model: Model): boolean {
  if (model.form === 'ss') return !model.system.rates;
  return model.entries
    .flat()
    .every(({ numerator, denominator }) => numerator.roots.length <= denominator.roots.length);
}

export function isStatic(model: Model): boolean {
  if (!isProper(model)) return false;
  if (model.form === 'ss') return model.system.A.rows === 0;
  return model.entries.flat().every(({ denominator }) => denominator.roots.length === 0);
}

/** The model in state space. That of a transfer matrix with several entries is minimal. */
export function realisation(model: Model): StateSpace {
  if (model.form === 'ss') return model.system;
  const parts = model.entries.flat().map((entry) => realiseFactored(factored(entry)));
  if (parts.length === 1) return parts[0];
  const [p, m] = sizeOf(model);
  const sums = tabulate(p, p * m, (i, k) => Number(Math.floor(k / m) === i));
  const copies = tabulate(p * m, m, (k, j) => Number(k % m === j));
  return minimal(wired(sums, appended(parts), copies), model.dt);
}

export function realiseFactored({ zeros, poles, k }: Factored): StateSpace {
  if (zeros.length <= poles.length) return cascade(zeros, poles, k);
  // The zeros nearest to infinity go into a polynomial factor, and the others into the cascade.
  const inner = withConjugates(upperHalf(zeros).sort((a, b) => modulus(a) - modulus(b)));
  const outer: Complex[] = [];
  while (inner.length > poles.length) outer.push(...inner.splice(inner.at(-1)?.im ? -2 : -1));
  const terms = expand(outer).map((coefficient) => row([coefficient]));
  const { A, B, C } = gain(terms[0]);
  return chained(withTerms(A, B, C, terms.reverse()), cascade(inner, poles, k));
}

/** The zeros, poles and gain from one input to one output. */
export function channel(model: Model, output = 0, input = 0): Factored {
  if (model.form !== 'ss') return factored(model.entries[output][input]);
  const path = selected(model.system, [output], [input]);
  return factoredOf(isSiso(model) ? path : structurallyMinimal(path), model.dt);
}

export function entriesOf(model: Model): TransferModel['entries'] {
  if (model.form === 'tf') return model.entries;
  if (model.form !== 'ss') return model.entries.map((line) => line.map(monic));
  return grid(...sizeOf(model), (i, j) => fromFactored(channel(model, i, j)));
}

export function inForm(model: Model, form: Form): Model {
  if (form === model.form) return model;
  const { dt } = model;
  const names = { ...model.names, states: undefined };
  if (form === 'ss') return { form, system: realisation(model), dt, names };
  return { form, entries: entriesOf(model), dt, names };
}

/** The model whose every entry is changed so, in the same form. */
export function mapChannels(model: Model, dt: number, change: (path: Factored) => Factored): Model {
  const entries = grid(...sizeOf(model), (i, j) => fromFactored(change(channel(model, i, j))));
  return inForm({ ...transferModel(entries, dt), names: model.names }, model.form);
}

/** A state-space result as a model of the given form, with no idle pole in any entry. */
export function fromSystem(system: StateSpace, dt: number, form: Form): Model {
  if (form === 'ss') return stateModel(system, dt);
  const entry = (i: number, j: number): Rational =>
    fromFactored(factoredOf(minimal(selected(system, [i], [j]), dt), dt));
  return transferModel(grid(system.D.rows, system.D.columns, entry), dt, form);
}

/** Without cancelling poles and zeros. A transfer function also gets a monic denominator. */
export function minimalModel(model: Model, tolerance?: number): Model {
  if (model.form === 'ss') {
    const system = minimal(model.system, model.dt, tolerance);
    if (system.A.rows === model.system.A.rows) return model;
    return stateModel(system, model.dt, { ...model.names, states: undefined });
  }
  const reduced = (entry: Rational): Rational => {
    const path = cancelled(factored(entry), tolerance ?? 1e-8);
    return path.poles.length < entry.denominator.roots.length ? fromFactored(path) : monic(entry);
  };
  return { ...model, entries: model.entries.map((line) => line.map(reduced)) };
}
