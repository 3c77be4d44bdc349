import type { Handle } from '../../../core/methods/index.ts';
import type { Inputs, Write } from '../text/inputs.ts';
import { entryAt } from '../text/literal.ts';
import { matrixText, tabulate } from '../text/numerals.ts';

export type CellsHandle = Extract<Handle, { kind: 'cells' }>;

/** Whether a cell is on. The text knows sooner than the picture does. */
function isOn(handle: CellsHandle, inputs: Inputs, i: number, j: number): boolean {
  const literal = inputs.literal(handle);
  const entry = literal && entryAt(literal, [i, j]);
  return (
    (entry && entry.kind !== 'locked' ? entry.value : handle.values[i * handle.columns + j]) !== 0
  );
}

export function flip(handle: CellsHandle, inputs: Inputs, i: number, j: number): Write {
  const { field, rows, columns, values } = handle;
  const whole = (): string =>
    matrixText(
      tabulate(rows, columns, (row, column) => (values[row * columns + column] ? '1' : '0')),
    );
  return { field, entry: [i, j], set: isOn(handle, inputs, i, j) ? 0 : 1, whole };
}
