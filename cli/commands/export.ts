import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openNotebook } from '../../core/notebook/file.ts';
import { PAGE_TEMPLATE, writePage } from '../../core/notebook/page.ts';
import { distFolder, readBytes } from '../files.ts';
import { EXIT, type Exit, UsageError, codeOf, print } from '../output.ts';

export interface ExportOptions {
  output: string;
}

export async function exportPage(file: string, { output }: ExportOptions): Promise<Exit> {
  if (resolve(output) === resolve(file)) {
    throw new UsageError(`The page would overwrite the notebook ${file}. Choose another --output.`);
  }
  const notebook = openNotebook(await readBytes(file), file);
  const template = join(distFolder('app'), PAGE_TEMPLATE);
  if (!existsSync(template)) throw new UsageError('The app is not built. Run npm run build.');

  const page = writePage(readFileSync(template, 'utf8'), notebook);
  try {
    writeFileSync(output, page);
  } catch (error) {
    throw new UsageError(`Cannot write ${output} (${codeOf(error) ?? String(error)}).`);
  }
  print(`Wrote ${output} (${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB).`);
  return EXIT.done;
}
