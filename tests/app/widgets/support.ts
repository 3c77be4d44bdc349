import { Inputs } from '../../../app/widgets/text/inputs.ts';
import { Script } from '../../../app/widgets/text/script.ts';
import { evaluateCell } from '../../../core/language/index.ts';

export function scriptOf(...texts: string[]): Script {
  return new Script(texts.map((text, k) => ({ id: `cell${k}`, text })));
}

/** The inputs behind the `plot` call of the last cell. */
export function inputsOf(...texts: string[]): Inputs {
  const plot = { cell: `cell${texts.length - 1}`, name: 'plot', ordinal: 0 };
  return Inputs.ofPlot(scriptOf(...texts), plot);
}

export const textsOf = ({ script }: { script: Script }) => script.cells.map(({ text }) => text);

/** Runs a cell, and gives the status of its design and what it complains of. */
export function runText(source: string) {
  const { outputs, problems } = evaluateCell({ source });
  const design = outputs.find(
    (output) => output.kind === 'value' && output.value.kind === 'design',
  );
  return { status: design?.value.status, problems: problems.map(({ message }) => message) };
}
