// A link carries a whole notebook in its fragment, which a browser never sends to a server.
import { Gunzip, gzipSync } from 'fflate';
import { FormatError } from '../formats/errors.ts';
import { LIMITS } from '../limits.ts';
import { notebookText } from './file.ts';
import { parseNotebook } from './markdown.ts';
import type { Notebook } from './notebook.ts';

const PREFIX = '#notebook=';

/** Mail and chat programs may cut a link that has more characters than this. */
export const SAFE_LINK_LENGTH = 8000;

/** Deflate expands at most 1032 times, so one such piece cannot overshoot the limit by much. */
const PIECE_BYTES = 4096;

const damaged = (): FormatError =>
  new FormatError('The link is damaged, or was cut short. Ask for the notebook as a file.');

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(text: string): Uint8Array {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function expand(packed: Uint8Array, limit: number): string {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let text = '';
  let size = 0;
  const stream = new Gunzip((piece, last) => {
    size += piece.length;
    if (size > limit) {
      throw new FormatError(`The link expands to more than the limit of ${limit / 1e6} MB.`);
    }
    text += decoder.decode(piece, { stream: !last });
  });
  for (let at = 0; at < packed.length; at += PIECE_BYTES) {
    stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
  }
  // Gzip ends with the checksum and the size of its content, which fflate writes but does not check.
  const trailer = (gzip: Uint8Array): string => gzip.subarray(-8).join();
  if (trailer(gzipSync(new TextEncoder().encode(text), { level: 0 })) !== trailer(packed)) {
    throw damaged();
  }
  return text;
}

/** The fragment, with its `#`, to append to the address of the app. */
export function encodeLink(notebook: Notebook): string {
  const bytes = new TextEncoder().encode(notebookText(notebook).replace(/^\uFEFF/, ''));
  return PREFIX + toBase64Url(gzipSync(bytes, { level: 9, mtime: 0 }));
}

/** The notebook in a link or in its fragment, if it carries one. Throws a `FormatError`. */
export function decodeLink(
  link: string,
  limit: number = LIMITS.decompressedBytes,
): Notebook | undefined {
  const start = link.indexOf(PREFIX);
  if (start < 0) return undefined;
  try {
    // Mail wraps long lines, and a sentence may end right after the link.
    const payload = decodeURIComponent(link.slice(start + PREFIX.length)).replace(/[^\w-]/g, '');
    return parseNotebook(expand(fromBase64Url(payload), limit));
  } catch (error) {
    throw error instanceof FormatError ? error : damaged();
  }
}
