// Tells the kinds of text apart, and splits a console's transcript into its variables.
import { type ArrayData, type Data, type Found, type Reading, requireCells } from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { readBrackets, startsWithBracket } from './brackets.ts';
import { readDelimited } from './delimited.ts';
import { isDisplayMark, readDisplay } from './display.ts';
import { readJsonObject } from './json.ts';
import { isLatex, readLatex } from './latex.ts';
import { isNumeral, plainText, wordsOf } from './numbers.ts';
import { isOctaveText, readOctaveText } from './octave.ts';

export interface TextData {
  format: string;
  found: Found[];
}

interface Section {
  name?: string;
  /** Of `A(:,:,2) =`. */
  page?: number;
  lines: string[];
}

const PROMPT = /^(?:K?>>>?|octave:\d+>|julia>|In \[\d+\]:)(?: +([A-Za-z]\w*) *$)?/;
const NAMING = /^([A-Za-z]\w*)(?:\(:,:,(\d+)\))? *=(?!=)(.*)$/;
/** As in `dt = 0.1; % seconds`. */
const STATEMENT_END = /;(?: *[%#].*)?$/;
/** Of Markdown, around text copied from a page or a chat. */
const FENCE = /^```\w*$/gm;
const JULIA_PAGE = /^\[:, :, (\d+)\] =$/;

function sectionsOf(lines: readonly string[]): Section[] {
  const sections: Section[] = [{ lines: [] }];
  for (const line of lines) {
    const prompt = PROMPT.exec(line);
    const naming = NAMING.exec(line);
    const page = naming?.at(2) ?? JULIA_PAGE.exec(line)?.[1];
    const last = sections[sections.length - 1];
    if (page) {
      // Octave calls every page `ans`, under the name of the whole.
      const name = naming && naming[1] !== 'ans' ? naming[1] : last.name;
      if (/^\d+×\d+×\d+ /.test(last.lines.at(0) ?? '')) last.lines = [];
      sections.push({ name, page: Number(page), lines: [naming?.[3] ?? ''] });
    } else if (prompt) sections.push({ name: prompt.at(1), lines: [] });
    else if (naming) sections.push({ name: naming[1], lines: [naming[3]] });
    else if (line.trim() !== '') last.lines.push(line.replace(/^Out\[\d+\]:/, ''));
  }
  const isRemark = (line: string): boolean => /^\s*([%#]|$)/.test(line);
  return sections.filter((section) => !section.lines.every(isRemark));
}

function readSection({ name, lines }: Section, reading: Reading): Data {
  const text = lines
    .filter((line) => !/^\s*[%#]/.test(line))
    .join('\n')
    .trim();
  try {
    if (startsWithBracket(text) && !isDisplayMark(text)) return readBrackets(text, reading);
    return readDisplay(text.replace(STATEMENT_END, ''), reading);
  } catch (error) {
    if (!name || !(error instanceof FormatError)) throw error;
    throw new FormatError(`In ${name}: ${error.message}`);
  }
}

function stack(pages: readonly Data[], name: string, reading: Reading): ArrayData {
  const array = reading.array([...pages[0].dims, pages.length]);
  pages.forEach((page, k) => {
    if (page.kind !== 'array' || page.dims.join() !== pages[0].dims.join()) {
      throw new FormatError(`Page ${k + 1} of ${name} is not of the size of page 1.`);
    }
    array.re.set(page.re, k * page.re.length);
    if (page.im) (array.im ??= new Float64Array(array.re.length)).set(page.im, k * page.re.length);
  });
  return array;
}

function readSections(sections: readonly Section[], reading: Reading): Found[] {
  const groups: { name?: string; pages: Data[] }[] = [];
  for (const section of sections) {
    const { name, page = 1 } = section;
    if (page === 1) groups.push({ name, pages: [] });
    const pages = groups.at(-1)?.pages;
    if (pages?.length !== page - 1)
      throw new FormatError(`The pages before page ${page} are missing.`);
    pages.push(readSection(section, reading));
  }
  return groups.map(({ name, pages }) => ({
    name: name === 'ans' ? undefined : name,
    value: pages.length === 1 ? pages[0] : stack(pages, name ?? 'the array', reading),
  }));
}

/** `A =` above rows with separators is the title of a table. */
function isPrinted(lines: readonly string[]): boolean {
  const first = lines.find((line) => /^\s*[^\s%#]/.test(line))?.trim() ?? '';
  const isHeading =
    /^\[[^\]]*\p{L}{2}[^\]]*\]/u.test(first) && !/\d|inf|nan|true|false/i.test(first);
  if (startsWithBracket(first.replace(/^Out\[\d+\]: */, '')) && !isHeading) return true;
  if (PROMPT.test(first) || /^(Out\[|\{$)/.test(first) || lines.some(isDisplayMark)) return true;
  if (lines.some((line) => JULIA_PAGE.test(line))) return true;
  const naming = NAMING.exec(first);
  if (!naming || /^sep=/i.test(first)) return false;
  if (startsWithBracket(naming[3].trim())) return true;
  const isSeparated = (line: string): boolean => /^[^=[\]()]*\d[,;\t] ?[-\d][^[\]]*$/.test(line);
  if (lines.some((line) => line.includes('['))) return true;
  const isValue = wordsOf(naming[3].replace(/;.*/, '')).every(isNumeral);
  return isValue && !lines.slice(0, 200).some((line) => isSeparated(line.slice(0, 200)));
}

/** Counts what could become a cell, before anything is built for it. */
function requireReadableSize(text: string): void {
  const boundary = /[,;|&\t\n[]| +/g;
  let count = 0;
  while (boundary.test(text)) requireCells(++count / 2);
}

function refuseByName(text: string): void {
  const [start] = text.slice(0, 200).trimStart().split('\n');
  if (start.startsWith('%%MatrixMarket')) {
    throw new FormatError(
      'Matrix Market files are not read. Save the matrix as .mat, .npy or CSV.',
    );
  }
  if (/^<[?!a-z]/i.test(start)) {
    throw new FormatError(`HTML and XML are not read, and this starts with ${quoted(start)}.`);
  }
}

export function readText(written: string, reading: Reading): TextData {
  requireReadableSize(written);
  refuseByName(written);
  if (/^\s*\{\s*"/.test(written))
    return { format: 'JSON', found: readJsonObject(written, reading) };
  const text = plainText(written).replace(FENCE, '');
  if (isOctaveText(text))
    return { format: 'Octave text file', found: readOctaveText(written, reading) };
  if (isLatex(text)) return { format: 'LaTeX', found: readLatex(text, reading) };
  const lines = text.split('\n').map((line) => line.trimEnd());
  if (!isPrinted(lines)) return { format: 'table', found: readDelimited(text, reading) };
  return { format: 'printed matrix', found: readSections(sectionsOf(lines), reading) };
}
