import { ShapeError } from '../../linalg/index.ts';

/** Models that do not fit each other, or what is asked of them. The message is for the user. */
export class ModelError extends ShapeError {}
