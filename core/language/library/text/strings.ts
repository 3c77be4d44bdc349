import { largest, range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import {
  EMPTY,
  type NumericArray,
  type Value,
  cellArray,
  isText,
  isTrue,
  numel,
  quotedText,
  realArray,
  requireItemRoom,
  requireRoom,
  rowVector,
  sameDims,
  showDims,
  text,
  textRows,
  toText,
  toTexts,
} from '../../values/index.ts';
import { readAll, readPairs, toCount, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { tabulated } from '../slices.ts';
import { unescaped } from './printf.ts';

/** Rows of characters, filled out with blanks. */
export function textBlock(rows: readonly string[]): NumericArray {
  const width = Math.max(largest(rows.map(({ length }) => length)), 0);
  if (width === 0 && rows.length <= 1) return text('');
  return {
    ...tabulated(rows.length, width, (i, j) => (j < rows[i].length ? rows[i].charCodeAt(j) : 32)),
    type: 'char',
  };
}

/** The first argument with each of its texts changed, in the same form. */
function changed(call: Call, change: (text: string) => string): Value {
  const given = call.value(0);
  if (given.kind === 'cell')
    return cellArray(
      call.read(0, toTexts).map((item) => text(change(item))),
      given.dims,
    );
  if (isText(given) && given.dims[0] > 1) return textBlock(textRows(given).map(change));
  return (isText(given) && given.strings ? quotedText : text)(change(call.text(0)));
}

function changer(name: string, help: string, change: (text: string) => string): Definition {
  return define(`${name}(text)`, help, (call) => changed(call, change));
}

function truths(list: Value, holds: (item: Value, k: number) => boolean): Returned {
  if (list.kind !== 'cell') return holds(list, 0);
  return realArray(
    list.dims,
    Float64Array.from(list.items, (item, k) => Number(holds(item, k))),
    'logical',
  );
}

function itemOf(list: Value, k: number): Value {
  return list.kind === 'cell' ? list.items[k % list.items.length] : list;
}

/** The cell array among the arguments that gives the result its size, if there is one. */
function leadingList(call: Call, args: readonly Value[]): Value | undefined {
  const cells = args.filter((value) => value.kind === 'cell');
  const lists = cells.filter((list) => numel(list) !== 1);
  const odd = lists.find((list) => !sameDims(list.dims, lists[0].dims));
  if (odd)
    throw call.error(
      `The cell arrays must have one size, but they are ${showDims(lists[0].dims)} and ${showDims(odd.dims)}.`,
    );
  return lists.at(0) ?? cells.at(0);
}

function comparer(name: string, help: string): Definition {
  const counted = name.startsWith('strn');
  return define(counted ? `${name}(a, b, n)` : `${name}(a, b)`, help, (call) => {
    const length = counted ? call.read(2, toCount) : undefined;
    const keyOf = (value: Value): string | undefined => {
      const key = isText(value) ? textRows(value).join('\n').slice(0, length) : undefined;
      return name.endsWith('i') ? key?.toLowerCase() : key;
    };
    const [a, b] = call.args;
    return truths(leadingList(call, [a, b]) ?? a, (_, k) => {
      const key = keyOf(itemOf(a, k));
      return key !== undefined && key === keyOf(itemOf(b, k));
    });
  });
}

function finder(
  name: string,
  help: string,
  holds: (text: string, pattern: string) => boolean,
): Definition {
  return define(
    `${name}(text, patterns) | ${name}(text, patterns, 'IgnoreCase', true)`,
    help,
    (call) => {
      const { IgnoreCase } = readPairs(call, 2, ['IgnoreCase']);
      const fold = (item: string): string =>
        IgnoreCase && isTrue(call.value(IgnoreCase)) ? item.toLowerCase() : item;
      const patterns = call.read(1, toTexts).map(fold);
      return truths(call.value(0), (item) =>
        patterns.some((pattern) => holds(fold(toText(item, 'What is searched')), pattern)),
      );
    },
  );
}

function classifier(name: string, help: string, pattern: RegExp): Definition {
  return define(`${name}(text)`, help, (call) => {
    const given = call.array(0);
    return realArray(
      given.dims,
      given.re.map((code) => Number(isText(given) && pattern.test(String.fromCharCode(code)))),
      'logical',
    );
  });
}

function joined(parts: readonly string[], between = ''): string {
  requireRoom([1, parts.reduce((length, part) => length + part.length + between.length, 0)]);
  return parts.join(between);
}

function strcat(call: Call): Value {
  const list = leadingList(call, call.rest(0));
  const quoted = call.args.some((value) => isText(value) && value.strings);
  const at = (k: number): string => {
    const parts = call.args.map((value) => toText(itemOf(value, k), 'What strcat joins'));
    return joined(list || quoted ? parts : parts.map((part) => part.trimEnd()));
  };
  if (list?.kind === 'cell')
    return cellArray(
      list.items.map((_, k) => text(at(k))),
      list.dims,
    );
  return (quoted ? quotedText : text)(at(0));
}

function strsplit(call: Call): Value {
  const hasDelimiters = call.args.length % 2 === 0;
  const { CollapseDelimiters } = readPairs(call, hasDelimiters ? 2 : 1, ['CollapseDelimiters']);
  const delimiters = hasDelimiters
    ? call.read(1, toTexts).map(unescaped).filter(Boolean)
    : [' ', '\t', '\n', '\r'];
  const parts = delimiters
    .sort((a, b) => b.length - a.length)
    .reduce(
      (pieces, delimiter) => pieces.flatMap((piece) => piece.split(delimiter)),
      [call.text(0)],
    );
  const collapse = !CollapseDelimiters || isTrue(call.value(CollapseDelimiters));
  requireItemRoom([1, parts.length]);
  return cellArray(
    parts
      .filter((part, k) => !collapse || part !== '' || k === 0 || k === parts.length - 1)
      .map(text),
  );
}

function strfind(call: Call): Value {
  const pattern = call.text(1);
  const find = (within: string): Value => {
    const starts =
      pattern === '' ? [] : range(within.length).filter((k) => within.startsWith(pattern, k));
    return starts.length > 0 ? rowVector(starts.map((k) => k + 1)) : EMPTY;
  };
  const given = call.value(0);
  return given.kind === 'cell'
    ? cellArray(call.read(0, toTexts).map(find), given.dims)
    : find(call.text(0));
}

function strtok(call: Call): Returned {
  const whole = call.text(0);
  const delimiters = call.has(1) ? call.text(1) : ' \t\n\r';
  let start = 0;
  while (start < whole.length && delimiters.includes(whole[start])) start++;
  let end = start;
  while (end < whole.length && !delimiters.includes(whole[end])) end++;
  return [whole.slice(start, end), whole.slice(end)];
}

function char(call: Call): NumericArray {
  const characters = (value: Value, what: string): NumericArray => {
    const { dims, re } = toReal(value, what);
    return realArray(
      dims,
      re.map((code) => code & 0xffff),
      'char',
    );
  };
  const rowsOf = (value: Value, what: string): string[] => {
    if (value.kind === 'cell') return toTexts(value, what);
    return numel(value) === 0 ? [''] : textRows(characters(value, what));
  };
  return call.args.length === 1 && call.args[0].kind !== 'cell'
    ? call.read(0, characters)
    : textBlock(readAll(call, rowsOf).flat());
}

export const strings = [
  define(
    'char(codes) | char(a, b, ...)',
    'Characters from their codes, or texts as the rows of one array.',
    char,
  ),
  define('cellstr(A)', 'The rows of an array of characters, as a cell array.', (call) => {
    const texts = call.read(0, toTexts);
    return call.args[0].kind === 'cell'
      ? call.args[0]
      : cellArray(texts.map(text), [texts.length, 1]);
  }),
  define('blanks(n)', 'n spaces.', (call) => ({
    ...tabulated(1, call.read(0, toCount), () => 32),
    type: 'char',
  })),
  define('newline', 'The line break.', () => '\n'),
  define(
    'strlength(text)',
    'The number of characters in a text, or in each of several.',
    (call) => {
      const lengths = call.read(0, toTexts).map(({ length }) => length);
      return call.args[0].kind === 'cell'
        ? realArray(call.args[0].dims, Float64Array.from(lengths))
        : rowVector(lengths);
    },
  ),
  define(
    'strcat(a, ...)',
    'Joins texts, or the matching texts of cell arrays. Plain texts lose their trailing blanks.',
    strcat,
  ),
  define('strjoin(c) | strjoin(c, between)', 'Joins the texts of a cell array.', (call) =>
    joined(call.read(0, toTexts), call.args.length > 1 ? unescaped(call.text(1)) : ' '),
  ),
  define(
    "strsplit(text) | strsplit(text, delimiters) | strsplit(text, delimiters, 'CollapseDelimiters', false)",
    'The parts of a text, as a cell array.',
    strsplit,
  ),
  define(
    '[token, rest] = strtok(text) | strtok(text, delimiters)',
    'The first word, and what follows it.',
    strtok,
  ),
  ...['strrep', 'replace'].map((name) =>
    define(`${name}(text, old, new)`, 'Replaces every occurrence.', (call) =>
      changed(call, (item) =>
        call.text(1) === '' ? item : joined(item.split(call.text(1)), call.text(2)),
      ),
    ),
  ),
  define('strfind(text, pattern)', 'Where each occurrence starts.', strfind),
  changer('upper', 'In capitals.', (item) => item.toUpperCase()),
  changer('lower', 'In small letters.', (item) => item.toLowerCase()),
  changer('strtrim', 'Without blanks at either end.', (item) => item.trim()),
  changer('deblank', 'Without trailing blanks.', (item) => item.trimEnd()),
  comparer('strcmp', 'Whether texts are the same. Either may be a cell array.'),
  comparer('strcmpi', 'As strcmp, in any letter case.'),
  comparer('strncmp', 'As strcmp, for the first n characters.'),
  comparer('strncmpi', 'As strncmp, in any letter case.'),
  finder('contains', 'Whether a text holds one of the patterns.', (item, pattern) =>
    item.includes(pattern),
  ),
  finder('startsWith', 'Whether a text starts with one of the patterns.', (item, pattern) =>
    item.startsWith(pattern),
  ),
  finder('endsWith', 'Whether a text ends with one of the patterns.', (item, pattern) =>
    item.endsWith(pattern),
  ),
  classifier('isspace', 'Which characters are blank.', /\s/),
  classifier('isletter', 'Which characters are letters.', /\p{L}/u),
];
