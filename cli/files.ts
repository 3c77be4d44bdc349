import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText, requireFileSize } from '../core/formats/decode.ts';
import { UsageError, codeOf } from './output.ts';

const REASONS: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** The name `-` stands for standard input. */
export async function readBytes(file: string): Promise<Uint8Array> {
  if (file === '-') {
    const { buffer } = await import('node:stream/consumers');
    return buffer(process.stdin);
  }
  try {
    requireFileSize(statSync(file).size);
    return readFileSync(file);
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) throw error;
    throw new UsageError(`Cannot read ${file}: ${REASONS[code] ?? code}.`);
  }
}

export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file)).text;
}

/** A folder of the build, beside the one that holds this command. */
export function distFolder(name: string): string {
  return join(__dirname, '..', name);
}
