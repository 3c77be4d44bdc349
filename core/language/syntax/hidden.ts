// Names that the workspace holds and the user cannot write.

/** `optimize` assigns this, and `value` reads it, so cells that use them need no hidden state. */
export const SOLUTION_NAME = '$solution';

export const SOLUTION_WRITERS: readonly string[] = ['optimize', 'solvesdp'];
export const SOLUTION_READERS: readonly string[] = ['value', 'double', 'dual', 'check'];

/** Whether to leave a variable out of lists and exports. */
export function isHiddenName(name: string): boolean {
  return name.startsWith('$');
}
