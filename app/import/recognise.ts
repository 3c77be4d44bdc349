// Whether pasted text is data to be read, or code to be pasted as it is. Only its start is looked at.

const SIGNS = [
  /\\begin\{(\w*matrix|array|tabular)/,
  /^[^&\n]*\d[^&\n]*&[^\n]*\\\\/m,
  /^(Out\[\d+\]:\s*|\w+ *= *)?((np|numpy)\.)?(array|matrix|tensor)\(\s*\[/m,
  /^\s*(\w+ *= *)?\[\s*\[[^\];]*\](,|\s*\n)\s*\[[^;]*$/,
  /^\d+(×\d+(×\d+)?|-element) \w.*:$/m,
  /^\w+(\(:,:,1\))? =\s*\n\s*([-\d]|Columns? |Diagonal |Compressed |ans\(|NaN|Inf)/m,
  /^# name: .*\r?\n# type: /m,
  /^\s*\{\s*"\w+" *:/,
];

/** Brackets, a call, arithmetic, or a command such as `figure 2`. */
const CODE = /[[\]{}*^]|\w\(| [-+/] |^[a-z]+ \d+$/;
const NUMBERS = /(^|[\t,;| ])"?[-+−–]?(\d[\d.,]*|\.\d+)([eE][-+]?\d+)?"?\s*($|[\t,;|])/;

export function looksLikeData(text: string): boolean {
  const lines = text
    .slice(0, 4000)
    .split('\n')
    .map((line) => line.slice(0, 400).trimEnd());
  const start = lines.join('\n');
  if (SIGNS.some((sign) => sign.test(start))) return true;
  const rows = lines.filter((line) => !/^\s*([%#]|$)/.test(line));
  // A header may have brackets, for its units.
  if (rows.some((row, k) => row.includes('=') || (k > 0 && row.includes('[')))) return false;
  const numeric = rows.filter((row) => NUMBERS.test(row) && !CODE.test(row));
  if (numeric.length === 0) return false;
  if (rows.length === 1) return /\d[\t ]+[-−.\d]/.test(rows[0]);
  return 2 * numeric.length >= rows.length;
}

/** Inside brackets, a string or a comment, pasted numbers already mean what they say. */
export function takesData(before: string): boolean {
  const count = (marks: RegExp): number => before.match(marks)?.length ?? 0;
  const line = before.slice(before.lastIndexOf('\n') + 1);
  return /^\s*([A-Za-z][\w.]* *= *)?$/.test(line) && count(/[[({]/g) <= count(/[\])}]/g);
}
