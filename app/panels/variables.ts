import type { Variable } from '../../core/notebook/index.ts';
import { cursor } from '../state/cursor.svelte.ts';
import { evaluation } from '../state/evaluation.svelte.ts';
import { host } from '../state/host.ts';

export function goToVariable({ name, cell }: Variable): void {
  const definition = evaluation.definitionOf(name, cell, Infinity);
  if (definition) host.reveal(definition.cell, definition);
  else cursor.select(cell);
}
