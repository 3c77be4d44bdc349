// Gives outputs names that last from run to run, so that a widget keeps its state and its focus.
import type { Output } from '../../core/language/outputs.ts';
import { sameData } from '../../core/notebook/index.ts';

export interface Shown {
  key: string;
  output: Output;
  /** The text that the output's spans refer to. */
  text: string;
  /** The newest run did not make it, but it is in use. */
  leftOver?: boolean;
}

/** The outputs of a run, with those of earlier runs that are `inUse` kept in their places. */
export function nextShown(
  previous: readonly Shown[],
  outputs: readonly Output[],
  text: string,
  inUse: (key: string) => boolean,
): Shown[] {
  const counts = new Map<string, number>();
  const shown = outputs.map((output): Shown => {
    const kind = `${output.kind} ${output.name ?? ''}`;
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    return { key: `${kind} ${count}`, output, text };
  });
  const keys = new Set(shown.map(({ key }) => key));
  previous.forEach((old, index) => {
    if (!keys.has(old.key) && inUse(old.key)) shown.splice(index, 0, { ...old, leftOver: true });
  });
  return shown;
}

/** The figures that say why their design is not solved, since no card or earlier figure here does. */
export function explaining(outputs: readonly Output[]): Output[] {
  const told = outputs.flatMap((output) =>
    output.kind === 'value' && output.value.kind === 'design' ? (output.value.unsolved ?? []) : [],
  );
  return outputs.filter((output) => {
    const design = output.kind === 'figure' && output.unsolved;
    if (!design || told.some((other) => sameData(other, design))) return false;
    told.push(design);
    return true;
  });
}
