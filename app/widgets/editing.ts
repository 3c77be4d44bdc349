// Brings the text logic to the live notebook.
import type { Span } from '../../core/language/outputs.ts';
import type { Edit } from '../../core/methods/index.ts';
import { parse } from '../../core/language/syntax/index.ts';
import type { CellId, Host } from '../host.ts';
import { Inputs } from './text/inputs.ts';
import { type CallAddress, Locked, Script, addressAt, attempt } from './text/script.ts';

/** Where an output came from: its cell, and the text that its spans refer to. */
export interface Source {
  id: CellId;
  text: string;
}

export function scriptOf(host: Host): Script {
  return new Script(host.codeCells.map(({ id, text }) => ({ id, text })));
}

/** Gives each cell that differs between two scripts the text of the second. */
export function commit(host: Host, before: Script, after: Script): void {
  const touched = host.codeCells.filter(({ id }) => before.cell(id) !== after.cell(id));
  const changes = after.changesFrom(touched);
  if (changes.length > 0) host.edit(changes);
}

/** The call that a statement assigns or shows. */
export function callOfStatement(source: Source, span: Span): CallAddress | undefined {
  const statement = parse(source.text).statements.find(({ from }) => from === span.from);
  return statement && 'value' in statement ? addressAt(source, statement.value) : undefined;
}

/** Makes a loosening's edits to a design's inputs as one undo step, or says why it cannot. */
export function applyEdits(
  host: Host,
  design: CallAddress,
  edits: readonly Edit[],
): Locked | undefined {
  const script = scriptOf(host);
  const loosened = attempt(() => new Inputs(script, design).loosened(edits));
  if (loosened instanceof Locked) return loosened;
  commit(host, script, loosened.script);
  return undefined;
}
