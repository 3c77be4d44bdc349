import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { designMethods } from '../core/methods/index.ts';
import { generatedPages } from '../scripts/docs/index.ts';
import { ROOT } from './support/command.ts';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(folder, file));
const PAGES = ['README.md', 'CONTRIBUTING.md', ...pagesIn('docs'), ...pagesIn('notebooks')];

test('the generated pages are current: run npm run docs', () => {
  for (const [path, text] of Object.entries(generatedPages())) {
    expect(read(join('docs', path)), path).toBe(text);
  }
});

function anchorsOf(file) {
  const headings = read(file).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link between pages leads somewhere', () => {
  const broken = PAGES.flatMap((page) => {
    const prose = read(page).replace(/^(`{3,})[^]*?^\1|`[^`\n]*`|\$[^$]*\$/gm, '');
    const links = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    return links.flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      const leads =
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return leads ? [] : `${page}: ${link}`;
    });
  });
  expect(broken).toEqual([]);
});

test('the README lists every page, and the guide every design method', () => {
  const pages = readdirSync(join(ROOT, 'docs')).filter((file) => file.endsWith('.md'));
  expect(pages.filter((file) => !read('README.md').includes(`(docs/${file})`))).toEqual([]);
  const guide = read('docs/which-method.md');
  const names = designMethods.map(({ info }) => info.name);
  expect(names.filter((name) => !guide.includes(`(methods/${name}.md)`))).toEqual([]);
});
