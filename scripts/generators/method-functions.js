// Exports each declared method from the package as a typed function. Types need a static export for
// each name, which the list of methods cannot give.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';

const core = new URL('../../core/', import.meta.url);
const DECLARATION =
  /^export const (\w+)\b.*=\s*defineMethod\b[^]*?\(\{\s+name: '(\w+)',\s+title:\s*['"](.*)['"]/gm;

const declared = readdirSync(new URL('methods/', core), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => `./methods/${file.replaceAll('\\', '/')}`)
  .sort()
  .flatMap((file) => {
    const matches = readFileSync(new URL(file, core), 'utf8').matchAll(DECLARATION);
    return Array.from(matches, ([, constant, name, title]) => ({ file, constant, name, title }));
  });

const lines = [
  "import { type MethodFunction, asFunction } from './method-function.ts';",
  ...declared.map(
    ({ file, constant, name }) => `import { ${constant} as $${name} } from '${file}';`,
  ),
  ...declared.flatMap(({ name, title }) => [
    `/** ${title}. */`,
    `export const ${name}: MethodFunction<typeof $${name}> = asFunction($${name});`,
  ]),
];
writeFileSync(new URL('method-functions.generated.ts', core), `${lines.join('\n')}\n`);
