// Every gallery notebook, and every page of the manual that has `sigmapad` fences, runs as a notebook.
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { readMarkdown } from '../core/notebook/markdown.ts';
import { designsOf, problemsOf, runCells } from '../core/notebook/run.ts';
import { ROOT } from './support/command.ts';
import { figuresOf } from './support/figures.ts';

/** A cell that is meant to fail says so in a comment, such as `% infeasible on purpose`. */
const intended = ({ block }) =>
  /%.*\b(infeasible|unbounded|stalled|fails) on purpose/i.exec(block.text)?.[1].toLowerCase();

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const files = readdirSync(ROOT)
  .flatMap((name) =>
    name === 'notebooks' || name === 'docs'
      ? readdirSync(join(ROOT, name), { recursive: true }).map((file) => join(name, file))
      : name,
  )
  .filter((file) => file.endsWith('.md'))
  .filter(
    (file) =>
      file.startsWith('notebooks') ||
      readMarkdown(read(file)).blocks.some(({ kind }) => kind === 'code'),
  );

test.each(files)('%s runs, and its designs are solved', async (file) => {
  const reports = await runCells(read(file));
  const sound = reports.filter((report) => !intended(report));
  expect(sound.length).toBeGreaterThan(0);
  expect(problemsOf(sound, 'error')).toEqual([]);
  expect(sound.filter(({ state }) => state.status !== 'done')).toEqual([]);
  expect(designsOf(sound).filter(({ status }) => status !== 'solved')).toEqual([]);
  for (const report of reports.filter(intended)) {
    if (intended(report) === 'fails') expect(report.state.status).toBe('failed');
    else expect(designsOf([report]).map(({ status }) => status)).toContain(intended(report));
  }
  if (!file.startsWith('notebooks')) return;
  await expect(figuresOf(reports)).toMatchFileSnapshot(`figures/${basename(file, '.md')}.txt`);
});
