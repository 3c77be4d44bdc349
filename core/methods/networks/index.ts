import type { Method } from '../declaration/index.ts';
import { solveComposite } from './solve-composite/index.ts';

export { solveComposite };

export const networksMethods: readonly Method[] = [solveComposite];
