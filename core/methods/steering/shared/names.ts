// Signals, steps and walls in the user's terms.
import type { Matrix } from '../../../linalg/index.ts';
import { type ChanceConstraint, brief } from '../../declaration/index.ts';
import { type StepAxis, stepAxis } from '../../pictures/index.ts';
import {
  type Labelled,
  type Signal,
  type TimeValues,
  signalsOf,
  timingOf,
  withUnit,
} from '../../plant/index.ts';

export interface Names {
  state: Signal[];
  input: Signal[];
  time: StepAxis;
}

/** A half-space on one signal alone: factor · signal ≤ bound. */
export interface Subject {
  /** Zero-based, among the states or the inputs. */
  entry: number;
  factor: number;
  signal: Signal;
}

const NOUNS = { state: 'wall', input: 'limit' };

export function namesOf(input: Labelled<'state'> & Labelled<'input'> & TimeValues): Names {
  return {
    state: signalsOf('state', input),
    input: signalsOf('input', input),
    time: stepAxis(timingOf('horizon', input).dt),
  };
}

export function subjectOf(signals: readonly Signal[], { data }: Matrix): Subject | undefined {
  const entry = data.findIndex(Boolean);
  if (entry < 0 || entry !== data.findLastIndex(Boolean)) return undefined;
  return { entry, factor: data[entry], signal: signals[entry] };
}

/** The one signal that all these rows bound from the same side, if it has a name. */
export function namedSubject(names: Names, rows: readonly ChanceConstraint[]): Subject | undefined {
  const [first, ...others] = rows.map(({ on, normal }) => subjectOf(names[on], normal));
  if (!first?.signal.isNamed) return undefined;
  const isSame = (other?: Subject): boolean =>
    other?.entry === first.entry && other.factor === first.factor;
  return others.every(isSame) ? first : undefined;
}

/** Where a bound stands on its signal's own scale, such as `-3 deg`. */
export function levelOf({ factor, signal }: Subject, bound: number): string {
  return withUnit(brief(bound / factor || 0), signal.unit);
}

/** `sway at most 3 deg` */
export function demandOf(subject: Subject, bound: number): string {
  const relation = subject.factor > 0 ? 'at most' : 'at least';
  return `${subject.signal.name} ${relation} ${levelOf(subject, bound)}`;
}

/** `upper wall on sway` */
export function sideOf({ factor, signal }: Subject, on: ChanceConstraint['on']): string {
  return `${factor > 0 ? 'upper' : 'lower'} ${NOUNS[on]} on ${signal.name}`;
}

/** What the rows of one half-space are called, if they bear on one named signal. */
export function halfSpaceName(names: Names, rows: readonly ChanceConstraint[]): string | undefined {
  const subject = namedSubject(names, rows);
  if (!subject) return undefined;
  const [{ on, bound }] = rows;
  return rows.every((row) => row.bound === bound) ? demandOf(subject, bound) : sideOf(subject, on);
}

/** Such as `sway at most 3 deg (4.5 s)`, or else `state constraint 2 at step 19`. */
export function nameOf(names: Names, row: ChanceConstraint): string {
  const [name, when] = [halfSpaceName(names, [row]), names.time.words(row.step)];
  return name ? `${name} (${when})` : `${row.on} constraint ${row.index + 1} at ${when}`;
}
