import { type BuiltinInfo, catalogue } from '../../core/language/index.ts';
import { section } from './markdown.ts';

const INTRODUCTION = `# Functions

The built-in functions keep MATLAB's signatures. Trailing arguments can usually be left out, or
given as \`[]\`. This page is written from their declarations by \`npm run docs\`.

Where they differ from MATLAB:

- \`eig\` sorts its values by real part, then imaginary part. The signs of eigenvectors and of
  singular vectors may differ.
- Random numbers come from another generator, and are seeded for each cell.
- Every array is dense and every number a double: \`sparse\` and \`speye\` give full matrices.
- A figure belongs to the cell that draws it. A second plot without \`hold on\` begins a new figure,
  except that a loop draws over its own. Colours map to the nearest of a colour-blind-safe set.
- \`ode45\` and its kin, \`fzero\`, \`fsolve\`, \`fminbnd\` and \`integral\` meet their tolerances by steps
  of their own, so the last digits, and the times that \`ode45\` chooses, may differ.
`;

function row({ signatures, help, named = {} }: BuiltinInfo): string[] {
  const usage = signatures.map((signature) => `\`${signature}\``).join('<br>');
  const options = Object.entries(named).map(([name, line]) => `<br>\`${name}=\` ${line}`);
  return [usage, help + options.join('')];
}

/** The text of docs/functions.md. */
export function functionReference(): string {
  const { builtins } = catalogue();
  const categories = [...new Set(builtins.map(({ category }) => category))];
  const anchor = (heading: string): string =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const contents = categories.map((category) => `[${category}](#${anchor(category)})`);
  const sections = categories.map((category) => {
    const rows = builtins.filter((builtin) => builtin.category === category).map(row);
    return section(category, ['Call', 'Meaning'], rows);
  });
  return [INTRODUCTION, `${contents.join(' ·\n')}\n`, ...sections].join('\n');
}
