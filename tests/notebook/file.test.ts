import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  FormatError,
  HOLD,
  createCell,
  createNotebook,
  decodeLink,
  encodeLink,
  notebookText,
  openNotebook,
  parseNotebook,
  saveNotebook,
  titleOf,
  updateCell,
} from '../../core/notebook/index.ts';

const fixture = (name) => readFileSync(new URL(`../fixtures/format-1/${name}`, import.meta.url));
const contents = ({ cells }) => cells.map(({ kind, text, flags }) => [kind, text, ...flags]);
const cellsOf = (text) => contents(parseNotebook(text));

const LINES = [
  ...['', '  ', 'x = 1', '# Title', 'é 😀', '---', 'sigmapad: 2', '\u2028', '    indented'],
  ...['```', '````', '~~~', '```sigmapad', ' ```js', '~~~ sigmapad hold', '`` ` ```'],
  ...['<!-- prose -->', '<!-- /prose -->', '<!-- prose 2 -->', '<!-- /prose 2 --> '],
];
const lines = fc.array(fc.constantFrom(...LINES), { maxLength: 6 });
const withoutBlankEnds = (text) => text.replace(/^\s*$|^\s*\n|\n\s*$/g, '');
const cell = fc.oneof(
  lines.map((text) => createCell('prose', withoutBlankEnds(text.join('\n')))),
  fc
    .tuple(lines, fc.subarray([HOLD, 'later', 'a`b']))
    .map(([text, flags]) => createCell('code', text.join('\n'), flags)),
);
const notebooks = fc
  .tuple(fc.array(cell, { maxLength: 6 }), fc.constantFrom('\n', '\r\n'))
  .map(([cells, newline]) => ({ ...createNotebook(cells), newline }));

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};

describe('format 1', () => {
  const notebook = openNotebook(fixture('notebook.md'));

  test('always opens', () => {
    expect(titleOf(notebook)).toBe('A format-1 notebook');
    expect(notebook.cells.map(({ kind }) => kind)).toEqual(['prose', 'prose', 'code', 'code']);
    expect(contents(notebook).slice(2)).toEqual([
      ['code', 'a = slider(3, min=0, max=5)'],
      ['code', 'K = a + sqrt(a^2 + 16) % ```', 'hold'],
    ]);
  });

  test('always opens from a link', () => {
    expect(contents(decodeLink(String(fixture('link.txt'))))).toEqual(contents(notebook));
  });

  test.each(Object.entries(ENCODINGS))(
    'opens the same from %s, and saves as it was',
    (_, encode) => {
      const bytes = encode(String(fixture('notebook.md')));
      const opened = openNotebook(bytes);
      expect(contents(opened)).toEqual(contents(notebook));
      expect(opened.frontMatter).toEqual(['course: Régulation 2']);
      expect(Buffer.from(saveNotebook(opened))).toEqual(bytes);
    },
  );

  test('an edit changes only its own line', () => {
    const text = String(fixture('notebook.md')).replaceAll('\n', '\r\n');
    const opened = parseNotebook(text);
    const edited = updateCell(opened, opened.cells[2].id, { text: 'a = 4' });
    expect(notebookText(edited)).toBe(text.replace('slider(3, min=0, max=5)', '4'));
  });
});

describe('reading', () => {
  test('a higher version is refused by name', () => {
    expect(() => parseNotebook('---\nsigmapad: 2\n---\n')).toThrow(/has format 2.*only format 1/);
    expect(() => parseNotebook('---\nsigmapad: new\n---\n')).toThrow(FormatError);
  });

  test('front matter is optional, and a rule is not taken for it', () => {
    expect(cellsOf('---\nText\n---\n')).toEqual([['prose', '---\nText\n---']]);
    expect(cellsOf('')).toEqual([]);
  });

  test('fences are those of CommonMark', () => {
    expect(cellsOf('  ~~~ Sigmapad\n  a\n    b\n~~~~\n```sigmapad\nunclosed\n')).toEqual([
      ['code', 'a\n  b'],
      ['code', 'unclosed'],
    ]);
    expect(cellsOf('```sigmapadx\na\n```')).toEqual([['prose', '```sigmapadx\na\n```']]);
  });

  test('a script is split at %%, and titles become headings', () => {
    const script = 'clear\r\n%% Plant\r\nA = 1; %% no\r\n\r\n%%\r\nB = 2\r\n%%%%\r\n';
    expect(contents(openNotebook(Buffer.from(script), 'PLANT.M'))).toEqual([
      ['code', 'clear'],
      ['prose', '## Plant'],
      ['code', 'A = 1; %% no'],
      ['code', 'B = 2\n%%%%'],
    ]);
  });

  test.each([
    'for k = 1:3\n%% Inside\nx = k;\nend',
    '%{\n%% In a comment\n%}\nx = 1;',
    'function y = f(x)\n%% Step\ny = x;\nend',
  ])('a script is not split inside %j', (script) => {
    expect(contents(openNotebook(Buffer.from(script), 'a.m'))).toEqual([['code', script]]);
  });
});

describe('laws', () => {
  test('save then open gives the same cells', () => {
    fc.assert(
      fc.property(notebooks, (notebook) => {
        expect(contents(openNotebook(saveNotebook(notebook)))).toEqual(contents(notebook));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('link then open gives the same cells', () => {
    fc.assert(
      fc.property(notebooks, (notebook) => {
        const link = new URL(encodeLink(notebook), 'https://example.org/pad/').href;
        expect(contents(decodeLink(link))).toEqual(contents(notebook));
      }),
      { seed: 2 },
    );
  });

  test('any bytes are refused, or open and save unchanged', () => {
    const texts = fc.array(fc.constantFrom(...LINES, '\n', '\n', '\r\n'), { size: 'medium' });
    const files = fc.oneof(
      fc.uint8Array(),
      texts.map((parts) => new TextEncoder().encode(parts.join(''))),
    );
    fc.assert(
      fc.property(files, (bytes) => {
        let opened;
        try {
          opened = openNotebook(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(FormatError);
          return;
        }
        expect(saveNotebook(opened)).toEqual(bytes);
      }),
      { seed: 3, numRuns: 1000 },
    );
  });
});

describe('links', () => {
  const link = encodeLink(openNotebook(fixture('notebook.md')));
  const expected = contents(decodeLink(link));

  test('another fragment carries no notebook', () => {
    expect(decodeLink('#section-2')).toBeUndefined();
  });

  test('a link survives line wrapping and a full stop', () => {
    expect(contents(decodeLink(`${link.slice(0, 70)}%0A${link.slice(70)}.`))).toEqual(expected);
  });

  test('a link that is cut short or has a wrong character is refused', () => {
    // Some bits near either end mean nothing: a time stamp, and padding.
    for (let at = 24; at < link.length - 13; at++) {
      expect(() => decodeLink(link.slice(0, at))).toThrow(/damaged/);
      const wrong = link.slice(0, at) + (link[at] === 'A' ? 'w' : 'A') + link.slice(at + 1);
      expect(() => decodeLink(wrong)).toThrow(FormatError);
    }
    expect(() => decodeLink(link.slice(0, -1))).toThrow(/damaged/);
    expect(() => decodeLink('#notebook=')).toThrow(/damaged/);
  });

  test('a link that expands past the limit is refused by name', () => {
    const huge = `#notebook=${gzipSync(Buffer.alloc(3e6, 'a')).toString('base64url')}`;
    expect(() => decodeLink(huge, 2e6)).toThrow('limit of 2 MB');
  });
});
