export { withEdits } from './edits.ts';
export { Inquiry, type Relief, type Remedy } from './inquiry.ts';
export { describeConflict } from './words.ts';
