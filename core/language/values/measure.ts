import { LIMITS } from '../../limits.ts';
import { LimitError } from '../errors.ts';
import type { Value } from './value.ts';

/** The values directly inside one. */
function valuesIn(value: Value): readonly Value[] {
  switch (value.kind) {
    case 'cell':
      return value.items;
    case 'struct':
      return [...value.fields.values()].flat();
    case 'function':
      return [...value.captured.values()];
    case 'design':
      return [...value.input.values()];
    default:
      return [];
  }
}

/** What one value costs besides its numbers, in entries. */
const OVERHEAD = 24;

/** Roughly the memory that these values hold, in entries of 8 bytes. A shared part counts once. */
export function heldEntries(roots: Iterable<Value>): number {
  const seen = new Set(roots);
  let entries = 0;
  for (const value of seen) {
    const inner = valuesIn(value);
    entries += OVERHEAD + inner.length;
    if (value.kind === 'array') entries += value.re.length * (value.im ? 2 : 1);
    if (entries > LIMITS.workspaceEntries) break;
    for (const item of inner) seen.add(item);
  }
  return entries;
}

/** Refuses a value too deep to be copied or written out, or too large once its shared parts are. */
export function requirePortable(root: Value, name: string): void {
  const known = new Map<Value, { depth: number; entries: number }>();
  const tooDeep = (): LimitError =>
    new LimitError(`${name} is nested too deeply`, 'nesting', 'levels');
  const measure = (value: Value, level: number): { depth: number; entries: number } => {
    if (value.kind === 'array') return { depth: 0, entries: OVERHEAD + value.re.length };
    if (level > LIMITS.nesting) throw tooDeep();
    let size = known.get(value);
    if (size) return size;
    size = { depth: 1, entries: OVERHEAD };
    for (const item of valuesIn(value)) {
      const { depth, entries } = measure(item, level + 1);
      size = { depth: Math.max(size.depth, depth + 1), entries: size.entries + entries };
    }
    known.set(value, size);
    return size;
  };
  const { depth, entries } = measure(root, 1);
  if (depth > LIMITS.nesting) throw tooDeep();
  if (entries > LIMITS.workspaceEntries) {
    throw new LimitError(`${name} is too large`, 'workspaceEntries', 'entries in all');
  }
}
