import type { Method } from '../declaration/index.ts';
import { invariantSet } from './invariant-set/index.ts';
import { safeMpc } from './safe-mpc/index.ts';

export { invariantSet, safeMpc };

export const invarianceMethods: readonly Method[] = [invariantSet, safeMpc];
