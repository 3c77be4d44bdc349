// The formats of sprintf, by MATLAB's rules: a format is used again until the data run out.
import { LIMITS } from '../../../limits.ts';
import { LanguageError, LimitError, requireRoom } from '../../values/index.ts';
import { exponential, fixed, general } from './decimal.ts';

/** One argument of a conversion. An empty array counts as empty text. */
export type Datum = number | string;

interface Conversion {
  flags: string;
  width?: number | '*';
  precision?: number | '*';
  letter: string;
}

const ESCAPES = new Map(
  Object.entries({ n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', '\\': '\\' }),
);

/** An unknown escape is kept, so that TeX such as \omega passes through. */
export function unescaped(text: string): string {
  return text.replace(/\\(x[\da-fA-F]{1,4}|[0-7]{1,3}|.)/gs, (whole, code: string) => {
    if (/^x./.test(code)) return String.fromCharCode(parseInt(code.slice(1), 16));
    return /^[0-7]/.test(code)
      ? String.fromCharCode(parseInt(code, 8))
      : (ESCAPES.get(code) ?? whole);
  });
}

function parse(format: string): (string | Conversion)[] {
  const size = (text?: string): number | '*' | undefined =>
    text === undefined || text === '*' ? text : Number(text);
  const parts = format.matchAll(
    /%%|%([-+ 0#]{0,5})(\d+|\*)?(?:\.(\d*|\*))?[lh]{0,2}([diuxXocsfeEgG])|%|[^%]+/g,
  );
  return Array.from(parts, (match) => {
    const [whole, flags, width, precision, letter] = match as (string | undefined)[];
    if (whole === '%')
      throw new LanguageError(
        'The format has a % that begins no conversion such as %d or %s. Write %% for a percent sign.',
      );
    if (!letter) return whole === '%%' ? '%' : unescaped(whole ?? '');
    return { flags: flags ?? '', width: size(width), precision: size(precision), letter };
  });
}

/** The digits of a finite x that is not negative. */
function digitsOf(x: number, letter: string, precision: number | undefined, flags: string): string {
  if (letter === 'f') return fixed(x, precision ?? 6);
  if (letter === 'e') return exponential(x, precision ?? 6);
  if (letter === 'g') return general(x, precision ?? 6, flags.includes('#'));
  if (!Number.isInteger(x) || x >= 2 ** 64) return exponential(x, precision ?? 6);
  const radix = letter === 'x' ? 16 : letter === 'o' ? 8 : 10;
  return BigInt(x)
    .toString(radix)
    .padStart(precision ?? 0, '0');
}

function convert(
  datum: Datum,
  letter: string,
  flags: string,
  width = 0,
  precision?: number,
): string {
  if (Math.max(Math.abs(width), precision ?? 0) > LIMITS.printedWidth) {
    throw new LimitError('The format asks for too wide a field', 'printedWidth', 'characters');
  }
  const leftwards = flags.includes('-') || width < 0;
  const pad = (text: string): string =>
    leftwards ? text.padEnd(Math.abs(width)) : text.padStart(width);
  if (typeof datum === 'string') return pad(datum.slice(0, precision));
  if ('cs'.includes(letter) && Number.isInteger(datum) && datum >= 0 && datum <= 0xffff)
    return pad(String.fromCharCode(datum));
  if (Number.isNaN(datum)) return pad('NaN');
  const sign = datum < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if (!Number.isFinite(datum)) return pad(`${sign}Inf`);
  const digits = digitsOf(Math.abs(datum), letter.toLowerCase(), precision, flags);
  const filled =
    flags.includes('0') && !leftwards ? digits.padStart(width - sign.length, '0') : digits;
  return pad(sign + (letter < 'a' ? filled.toUpperCase() : filled));
}

export function printf(format: string, data: readonly Datum[]): string {
  const parts = parse(format);
  const waiting = data.toReversed();
  /** Only %s takes a text whole: any other conversion takes the code of its first character. */
  const take = (letter: string): Datum => {
    const datum = waiting.pop() ?? '';
    if (typeof datum === 'number' || letter === 's' || datum === '') return datum;
    for (let k = datum.length - 1; k > 0; k--) waiting.push(datum.charCodeAt(k));
    return datum.charCodeAt(0);
  };
  const size = (given?: number | '*'): number | undefined =>
    given === '*' ? Math.trunc(Number(take('d'))) || 0 : given;

  let output = '';
  do {
    for (const part of parts) {
      if (typeof part === 'string') output += part;
      else if (waiting.length === 0 && data.some((datum) => datum !== '')) return output;
      else {
        const [width, precision] = [size(part.width), size(part.precision)];
        output += convert(
          take(part.letter),
          part.letter,
          part.flags,
          width,
          precision && Math.max(precision, 0),
        );
      }
    }
    requireRoom([1, output.length]);
  } while (waiting.length > 0 && parts.some((part) => typeof part !== 'string'));
  return output;
}
