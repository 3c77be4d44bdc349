// The one place where bytes become text, for every reader.
import { LIMITS } from '../limits.ts';
import { FormatError } from './errors.ts';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';

export interface Decoded {
  /** Without a byte-order mark. Line ends are as in the file. */
  text: string;
  /** A file does not say which code page it has, so `windows-1252` is a guess to tell the user. */
  encoding: Encoding;
}

const BYTE_ORDER_MARKS: readonly [Encoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Bytes 0x80 to 0x9f, where Windows differs from Latin-1. Some versions of Node get them wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function requireFileSize(bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new FormatError(`The file is larger than the limit of ${LIMITS.fileBytes / 1e6} MB.`);
}

/** Without a mark, UTF-16 shows by the zero byte of each digit, space and Latin letter. */
function wideEncoding(bytes: Uint8Array): Encoding | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    text += String.fromCodePoint(view.getUint32(at, littleEndian));
  }
  return text;
}

function decodeAs(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows(bytes: Uint8Array): string {
  const text = new TextDecoder('windows-1252').decode(bytes);
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** Reads UTF-8, UTF-16 and UTF-32, and takes any other text for the Western code page of Windows. */
export function decodeText(bytes: Uint8Array): Decoded {
  requireFileSize(bytes.length);
  let encoding = wideEncoding(bytes) ?? 'utf-8';
  let text = decodeAs(bytes, encoding);
  if (text === undefined && encoding === 'utf-8') {
    encoding = 'windows-1252';
    text = decodeWindows(bytes).replace(/^ï»¿/, '');
  }
  if (text === undefined) throw new FormatError(`The file is not text, or is damaged ${encoding}.`);
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    throw new FormatError(`The file is not text, or is damaged: line ${line} has a zero byte.`);
  }
  // Old DOS tools end a file with Ctrl+Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return { text: text.replace(/^\uFEFF+/, ''), encoding };
}
