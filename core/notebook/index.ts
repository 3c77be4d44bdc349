export { FormatError } from '../formats/errors.ts';
export type * from './cell-state.ts';
export * from './file.ts';
export * from './history.ts';
export * from './link.ts';
export { FORMAT_VERSION, parseNotebook } from './markdown.ts';
export * from './notebook.ts';
export * from './script.ts';
