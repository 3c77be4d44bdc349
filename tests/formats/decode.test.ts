import { expect, test } from 'vitest';
import { decodeText, requireFileSize } from '../../core/formats/decode.ts';
import { LIMITS } from '../../core/limits.ts';

const TEXT = 'x = 1 % Σ − 😀\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);

test.each([
  ['utf-8', Buffer.from(TEXT)],
  ['utf-8', Buffer.from(`\uFEFF${TEXT}\x1a`)],
  ['utf-16le', utf16(`\uFEFF${TEXT}`)],
  ['utf-16le', utf16(TEXT)],
  ['utf-16be', utf16(`\uFEFF${TEXT}`).swap16()],
  ['utf-16be', utf16(TEXT).swap16()],
  ['utf-32le', utf32(`\uFEFF${TEXT}`)],
  ['utf-32be', utf32(`\uFEFF${TEXT}`).swap32()],
])('reads %s', (encoding, bytes) => {
  expect(decodeText(bytes)).toEqual({ text: TEXT, encoding });
});

test('takes other text for the Western code page, and says so', () => {
  const decoded = decodeText(Uint8Array.of(0x80, 0x96, 0x31, 0xb0, 0x9f));
  expect(decoded).toEqual({ text: '€–1°Ÿ', encoding: 'windows-1252' });
});

test('refuses what is not text, is cut short, or is too large', () => {
  expect(() => decodeText(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0, 8, 8))).toThrow('not text');
  expect(() => decodeText(utf16(`\uFEFF${TEXT}`).subarray(0, 7))).toThrow('damaged');
  expect(() => requireFileSize(LIMITS.fileBytes + 1)).toThrow('limit of 100 MB');
});
