// Compiles the language's grammar into its parser tables.
import { buildParserFile } from '@lezer/generator';
import { readFileSync, writeFileSync } from 'node:fs';

const inSyntax = (name) => new URL(`../../core/language/syntax/${name}`, import.meta.url);

const { parser, terms } = buildParserFile(readFileSync(inSyntax('sigmapad.grammar'), 'utf8'), {
  fileName: 'sigmapad.grammar',
  typeScript: true,
  warn(message) {
    throw new Error(message);
  },
});
writeFileSync(inSyntax('parser.generated.ts'), parser);
writeFileSync(inSyntax('terms.generated.ts'), terms);
