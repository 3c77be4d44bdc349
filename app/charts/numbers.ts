// Numbers as they are typeset on axes, in tooltips and in results.
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export const withMinus = (text: string): string => text.replaceAll('-', '−');

export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits}`;
}

export function scientific(value: number, digits: number): string {
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${withMinus(String(Number(mantissa)))}×${powerOfTen(Number(exponent))}`;
}

/** To `digits` significant digits, but a whole number of up to nine digits in full. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return withMinus(String(value).replace('Infinity', '∞'));
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e9) return withMinus(String(value));
  if (size < 1e-4 || size >= 1e6) return scientific(value, digits);
  const wholeDigits = Math.floor(Math.log10(size)) + 1;
  return withMinus(String(Number(value.toPrecision(Math.max(digits, wholeDigits)))));
}

/** Plain and raised parts in turn. Few fonts have all the superscript digits, so these are typeset. */
export function splitExponents(text: string): string[] {
  const lowered = (exponent: string): string =>
    exponent.replace(/./g, (sign) => (sign === '⁻' ? '−' : String(SUPERSCRIPTS.indexOf(sign))));
  return text.split(/([⁻⁰¹²³⁴-⁹]+)/).map((part, k) => (k % 2 ? lowered(part) : part));
}
