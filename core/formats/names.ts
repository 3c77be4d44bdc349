/** MATLAB's keywords, and those of Octave that the language also has. */
const KEYWORD =
  /^(break|case|catch|classdef|continue|else|elseif|end(if|for|parfor|while|switch|function|_try_catch)?|for|function|global|if|otherwise|parfor|persistent|return|spmd|switch|try|while)$/;

/** The nearest name that a variable may have: letters, digits and underscores, from a letter on. */
export function variableName(wanted: string, fallback: string): string {
  const words = wanted.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g);
  const name = words?.join('_') ?? fallback;
  return (/^[A-Za-z]/.test(name) && !KEYWORD.test(name) ? name : `${fallback}_${name}`).slice(
    0,
    63,
  );
}

/** Gives out valid names, no two alike. */
export class Names {
  private readonly lastSuffix = new Map<string, number>();

  take(wanted: string, fallback: string): string {
    const base = variableName(wanted, fallback);
    let name = base;
    while (this.lastSuffix.has(name)) {
      const suffix = (this.lastSuffix.get(base) ?? 1) + 1;
      this.lastSuffix.set(base, suffix);
      name = `${base}_${suffix}`;
    }
    this.lastSuffix.set(name, 1);
    return name;
  }
}
