// It imports no solver, so the page can use it.
import type { Relief } from './inquiry.ts';

/** The sentence that heads the remedies. */
export function describeConflict(reliefs: readonly Relief[]): string {
  if (reliefs.length === 0) {
    return 'No loosening of the limits gave a solved design, singly or together. The cause lies in the plant or in another input.';
  }
  if (reliefs.length > 1) return 'These constraints conflict. Any one of these changes is enough.';
  return reliefs[0].length > 1
    ? 'No single change is enough. These constraints must give way together.'
    : 'One constraint stands in the way.';
}
