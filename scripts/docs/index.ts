import { functionReference } from './functions.ts';
import { limitsReference } from './limits.ts';
import { methodReference } from './methods.ts';

/** The pages of the manual that are made from the code, by their path under docs/. */
export function generatedPages(): Record<string, string> {
  const methods = Object.entries(methodReference()).map(([file, text]) => [
    `methods/${file}`,
    text,
  ]);
  return {
    'functions.md': functionReference(),
    'limits.md': limitsReference(),
    ...Object.fromEntries(methods),
  };
}
