// Zlib streams and zip archives. fflate inflates, but checks neither sums nor sizes: that is done here.
import { Inflate } from 'fflate';
import type { Reading } from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { Bytes } from './bytes.ts';

/** Deflate expands by at most 1032 times, so a step of this many bytes cannot fill the memory. */
const STEP = 16_384;

const SIGNATURE = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50 };
const IN_ZIP64 = 0xffffffff;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte;
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? 0xedb88320 ^ (sum >>> 1) : sum >>> 1;
  return sum;
});

function crc32(bytes: Uint8Array): number {
  let sum = -1;
  for (let k = 0; k < bytes.length; k++) sum = CRC_TABLE[(sum ^ bytes[k]) & 255] ^ (sum >>> 8);
  return ~sum >>> 0;
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  // In 2048 bytes neither sum outgrows a small integer.
  for (let k = 0; k < bytes.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(k + 2048, bytes.length); k < end; k++) high += low += bytes[k];
  }
  return high * 65536 + low;
}

function inflate(source: Bytes, reading: Reading): Uint8Array {
  const chunks: Uint8Array[] = [];
  const stream = new Inflate((chunk) => {
    reading.expand(chunk.length);
    chunks.push(chunk);
  });
  try {
    while (source.left > 0)
      stream.push(source.take(Math.min(STEP, source.left)), source.left === 0);
  } catch (error) {
    throw error instanceof FormatError ? error : source.damaged('its compressed data is not valid');
  }
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

export function inflateZlib(source: Bytes, reading: Reading): Bytes {
  source.skip(2);
  const bytes = inflate(source.part(source.left - 4), reading);
  const sum = new Bytes(source.take(4), source.format, false).next('u4');
  if (sum !== adler32(bytes)) throw source.damaged('its compressed data fails its checksum');
  return new Bytes(bytes, source.format, source.littleEndian);
}

function findSignature(file: Bytes, signature: number): boolean {
  const least = Math.max(0, file.all.length - 66_000);
  for (let at = file.all.length - 4; at >= least; at--) {
    file.at = at;
    if (file.next('u4') === signature) return true;
  }
  return false;
}

/** The number of entries. The file is left at the first. */
function seekDirectory(file: Bytes): number {
  if (!findSignature(file, SIGNATURE.end)) throw file.damaged('its end is missing');
  file.skip(6);
  let [count, , start] = [file.next('u2'), file.next('u4'), file.next('u4')];
  if (start === IN_ZIP64 && findSignature(file, SIGNATURE.end64)) {
    file.skip(28);
    [count, , start] = [file.next('u8'), file.next('u8'), file.next('u8')];
  }
  file.at = start;
  return count;
}

function readEntry(file: Bytes, reading: Reading): [string, () => Uint8Array] {
  if (file.next('u4') !== SIGNATURE.entry) throw file.damaged('its list of contents is not valid');
  const header = file.part(42);
  const field = (at: number, type: 'u2' | 'u4'): number => {
    header.at = at - 4;
    return header.next(type);
  };
  const name = new TextDecoder().decode(file.take(field(28, 'u2')));
  const extra = file.part(field(30, 'u2'));
  file.skip(field(32, 'u2'));
  let places = [field(24, 'u4'), field(20, 'u4'), field(42, 'u4')];
  while (places.includes(IN_ZIP64) && extra.left > 0) {
    const [tag, wide] = [extra.next('u2'), extra.part(extra.next('u2'))];
    if (tag === 1) places = places.map((place) => (place === IN_ZIP64 ? wide.next('u8') : place));
  }

  function extract(): Uint8Array {
    const [size, packedSize, start] = places;
    const method = field(10, 'u2');
    if (field(8, 'u2') & 1 || (method !== 0 && method !== 8)) {
      throw new FormatError(`${quoted(name)} is encrypted, or compressed in an unusual way.`);
    }
    const local = new Bytes(file.all, file.format);
    local.skip(start);
    if (local.next('u4') !== SIGNATURE.local) throw file.damaged(`${quoted(name)} is missing`);
    local.skip(22);
    const stored = new TextDecoder().decode(
      file.all.subarray(local.at + 4).subarray(0, field(28, 'u2')),
    );
    local.skip(local.next('u2') + local.next('u2'));
    const packed = local.part(packedSize);
    if (method === 0) reading.expand(packedSize);
    const bytes = method === 0 ? packed.all : inflate(packed, reading);
    if (stored === name && bytes.length === size && crc32(bytes) === field(16, 'u4')) return bytes;
    throw file.damaged(`${quoted(name)} fails its checksum`);
  }
  return [name, extract];
}

export type Archive = ReadonlyMap<string, () => Uint8Array>;

/** The files of a zip archive by name. Each is inflated only when it is asked for. */
export function openZip(bytes: Uint8Array, reading: Reading): Archive {
  const file = new Bytes(bytes, 'archive (.xlsx or .npz)');
  const entries = new Map<string, () => Uint8Array>();
  for (let count = seekDirectory(file); count > 0; count--)
    entries.set(...readEntry(file, reading));
  if (file.next('u4') === SIGNATURE.entry) throw file.damaged('its list of contents is not valid');
  return entries;
}
