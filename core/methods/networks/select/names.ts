// The candidates of a selection, by the user's names.
import type { Verdict } from '../../declaration/index.ts';
import { type Labelled, type Signal, signalsOf } from '../../plant/index.ts';
import { withSentence } from '../path/index.ts';
import type { Choice, Result } from './solve.ts';

export interface Candidates {
  noun: 'actuator' | 'sensor';
  candidates: readonly Signal[];
}

export function actuatorsOf(input: Labelled<'input'>): Candidates {
  return { noun: 'actuator', candidates: signalsOf('input', input) };
}

export function sensorsOf(input: Labelled<'output'>): Candidates {
  return { noun: 'sensor', candidates: signalsOf('output', input) };
}

/** `sway`, or else `sensor 3`, for a one-based candidate. */
export function candidateName({ noun, candidates }: Candidates, i: number): string {
  return candidates[i - 1].isNamed ? candidates[i - 1].name : `${noun} ${i}`;
}

/** `selected` has only numbers, so the messages list the names, if there are any. */
export function withKeptNames<Gain>(
  result: Result<Gain> & Verdict,
  among: Candidates,
): Result<Gain> & Verdict {
  if (!among.candidates.some(({ isNamed }) => isNamed)) return result;
  return withSentence(result, ({ selected }: Choice) => {
    const names = selected.map((i) => candidateName(among, i));
    return `Kept: ${names.join(', ') || 'none'}.`;
  });
}
