// What the pictures of several families of methods share.
export * from './gaussian.ts';
export * from './options.ts';
