import type { Builtin } from '../builtin.ts';

export type Definition = Omit<Builtin, 'category'>;

/** How many arguments a signature shows. A last one of `...` stands for any number more. */
function arityOf(signature: string): Builtin['arity'] {
  const list = /\((.+)\)$/.exec(signature)?.[1].split(', ') ?? [];
  return list.at(-1) === '...' ? [list.length - 1, Infinity] : [list.length, list.length];
}

/** How many outputs a signature shows, and at least one. */
function outputsOf(signature: string): number {
  const list = /^\[(.+?)\] = /.exec(signature)?.[1].split(', ') ?? [''];
  return list.at(-1) === '...' ? Infinity : list.length;
}

/**
 * A built-in whose name and numbers of arguments and outputs are read from its `usage`, so that the
 * help cannot disagree with what it accepts. Signatures are parted by ` | `.
 */
export function define(
  usage: string,
  help: string,
  run: Builtin['run'],
  scalar?: Builtin['scalar'],
): Definition {
  const signatures = usage.split(' | ');
  const name = signatures[0].replace(/^[^(]* = /, '').replace(/\(.*/, '');
  const arities = signatures.map(arityOf);
  const least = Math.min(...arities.map(([count]) => count));
  const most = Math.max(...arities.map(([, count]) => count));
  const outputs = Math.max(...signatures.map(outputsOf));
  return { name, signatures, help, arity: [least, most], outputs, run, scalar };
}

/** Definitions under one heading of the reference. */
export function topic(category: string, ...lists: (readonly Definition[])[]): Builtin[] {
  return lists.flat().map((definition) => ({ ...definition, category }));
}
