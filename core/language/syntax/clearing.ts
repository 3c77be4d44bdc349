// What the words of `clear` mean. Variables that it names one by one are removed. Those that it
// sweeps, by naming none or by a pattern, are only forgotten: they can still be read, since pasted
// scripts begin with `clear` and may use the cells above, but filling one starts from empty.
import { isValidName } from './keywords.ts';

export const CLEARING_NAMES: readonly string[] = ['clear', 'clearvars'];

const EVERYTHING = ['all', 'variables', 'classes', '-all', '-a', '-variables', '-v'];
const NO_VARIABLES = ['global', 'functions', '-global', '-g', '-functions', '-f'];
const EXCEPT = ['-except', '-exclusive', '-x'];

/** The variables that match one of the `patterns`, and none of those `spared`. */
export interface Sweep {
  patterns: readonly string[];
  spared: readonly string[];
}

/** What the sweeps of one run leave behind. */
export interface Forgetting {
  sweeps: readonly Sweep[];
  /** The variables that the run assigned, and no later sweep reached. */
  fresh: readonly string[];
}

export interface Clearing {
  removed: readonly string[];
  sweep?: Sweep;
  /** The position of a word that is not understood. Nothing is cleared then. */
  unknown?: number;
}

export function readClearing(words: readonly string[]): Clearing {
  if (words.some((word) => NO_VARIABLES.includes(word))) return { removed: [] };
  const isKnown = (word: string): boolean =>
    /^[\w*]+$/.test(word) || EVERYTHING.includes(word) || EXCEPT.includes(word);
  if (!words.every(isKnown)) return { removed: [], unknown: words.findIndex((w) => !isKnown(w)) };
  const split = words.findIndex((word) => EXCEPT.includes(word));
  const named = split < 0 ? words : words.slice(0, split);
  const isAll = named.length === 0 || named.some((word) => EVERYTHING.includes(word));
  if (!isAll && split < 0 && named.every(isValidName)) return { removed: named };
  const spared = split < 0 ? [] : words.slice(split + 1);
  return { removed: [], sweep: { patterns: isAll ? ['*'] : named, spared } };
}

/** A `*` stands for any letters. A regular expression could be made to take for ever. */
function matches(pattern: string, name: string): boolean {
  const [head, ...inner] = pattern.split('*');
  const tail = inner.pop();
  if (tail === undefined) return name === head;
  let reached = head.length;
  for (const part of inner) {
    const start = name.indexOf(part, reached);
    if (start < 0) return false;
    reached = start + part.length;
  }
  return name.startsWith(head) && name.slice(reached).endsWith(tail);
}

export function isSwept({ patterns, spared }: Sweep, name: string): boolean {
  const fits = (pattern: string): boolean => matches(pattern, name);
  return patterns.some(fits) && !spared.some(fits);
}

export function isForgotten(forgetting: Forgetting | undefined, name: string): boolean {
  if (!forgetting || forgetting.fresh.includes(name)) return false;
  return forgetting.sweeps.some((sweep) => isSwept(sweep, name));
}
