/** The words that close a block, in MATLAB's spelling and Octave's. */
export const END_WORDS: readonly string[] = [
  'end',
  'endif',
  'endfor',
  'endparfor',
  'endwhile',
  'endswitch',
  'endfunction',
  'end_try_catch',
];

/** The words that open a block. */
export const BLOCK_WORDS: readonly string[] = [
  'if',
  'for',
  'parfor',
  'while',
  'switch',
  'try',
  'function',
];

/** The words that start the next part of a block, with the block that they belong to. */
export const CLAUSE_WORDS: ReadonlyMap<string, string> = new Map([
  ['elseif', 'if'],
  ['else', 'if'],
  ['case', 'switch'],
  ['otherwise', 'switch'],
  ['catch', 'try'],
]);

export const KEYWORDS: readonly string[] = [
  ...BLOCK_WORDS,
  ...CLAUSE_WORDS.keys(),
  'end',
  'break',
  'continue',
  'return',
];

export function isKeyword(word: string): boolean {
  return KEYWORDS.includes(word) || END_WORDS.includes(word);
}

/** Whether a variable may have this name. */
export function isValidName(word: string): boolean {
  return /^[A-Za-z_]\w*$/.test(word) && !isKeyword(word);
}
