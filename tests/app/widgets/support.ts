import { Inputs } from '../../../app/widgets/text/inputs.ts';
import { Script } from '../../../app/widgets/text/script.ts';

export function scriptOf(...texts: string[]): Script {
  return new Script(texts.map((text, k) => ({ id: `cell${k}`, text })));
}

/** The inputs behind the `plot` call of the last cell. */
export function inputsOf(...texts: string[]): Inputs {
  const plot = { cell: `cell${texts.length - 1}`, name: 'plot', ordinal: 0 };
  return Inputs.ofPlot(scriptOf(...texts), plot);
}

export const textsOf = ({ script }: { script: Script }) => script.cells.map(({ text }) => text);
