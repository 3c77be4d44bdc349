// Files made from outputs. A worker writes them, since a matrix may have millions of entries.
import type { ExportRequest, ExportedFile } from '../../core/notebook/exports.ts';
import { download } from '../download.ts';
import type { Host } from '../host.ts';
import { pool } from '../state/evaluation.svelte.ts';
import { messageOf } from '../state/notices.svelte.ts';

/** Resolves to nothing, and tells the user why, if the file cannot be made. */
export async function makeFile(
  host: Host,
  request: ExportRequest,
): Promise<ExportedFile | undefined> {
  try {
    return await pool.request('exportFile', request);
  } catch (error) {
    host.notify(messageOf(error));
    return undefined;
  }
}

export async function saveFile(host: Host, request: ExportRequest): Promise<void> {
  const file = await makeFile(host, request);
  if (file) download(file.fileName, file.content, 'application/octet-stream');
}
