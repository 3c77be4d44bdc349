// Shows what was read from a file or from pasted text, for the user to insert.
import type { DataSource } from '../../core/notebook/data-file.ts';
import { whileLoading } from '../loading.svelte.ts';
import { view } from '../state/view.svelte.ts';

export interface Destination {
  /** The code follows `name =`, so it is one expression. */
  isExpression?: boolean;
  insert: (code: string) => void;
}

export async function offerData(source: DataSource, destination: Destination): Promise<void> {
  const dialog = await whileLoading(import('./ImportData.svelte'));
  const title = source.fileName ? `Import ${source.fileName}` : 'Import pasted data';
  if (dialog) view.showDialog({ title, wide: true }, dialog.default, { source, destination });
}
