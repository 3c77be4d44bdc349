// The values of numbers and strings as they are written.

export function readNumber(written: string): { value: number; imaginary: boolean } {
  if (/^0x/i.test(written)) return { value: Number(written), imaginary: false };
  const value = Number.parseFloat(written.replace(/d/i, 'e'));
  return { value, imaginary: /[ij]$/i.test(written) };
}

const ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
]);

/**
 * Octave reads escapes between double quotes and MATLAB does not. To serve both, \n, \t, \" and \\
 * are read, but the TeX names of labels, such as \theta and \nu, are left alone.
 */
const IN_DOUBLE_QUOTES = /""|\\(?!theta|tau|times|tilde|text[a-z]*\{|nu\b|nu_|nabla|neq)([nt"\\])/g;

export function readString(written: string): string {
  const inside = written.slice(1, -1);
  if (written.startsWith("'")) return inside.replaceAll("''", "'");
  return inside.replace(IN_DOUBLE_QUOTES, (_, escaped: string | undefined) =>
    escaped === undefined ? '"' : (ESCAPES.get(escaped) ?? escaped),
  );
}
