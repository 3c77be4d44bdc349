import { readFileSync } from 'node:fs';
import { LIMITS } from '../../core/limits.ts';
import { table } from './markdown.ts';

const INTRODUCTION = `# Limits

Past a limit, the work is refused at once, by a message that names it. Nothing limits time: a long
computation shows its progress, and Stop ends it. This page is written from \`core/limits.ts\` by
\`npm run docs\`.
`;

/** The text of docs/limits.md. Each limit is described by its comment. */
export function limitsReference(): string {
  const source = readFileSync(new URL('../../core/limits.ts', import.meta.url), 'utf8');
  const rows = Object.entries(LIMITS).map(([name, limit]) => {
    const comment = new RegExp(`/\\*\\* (.*?)\\.? \\*/\\s+${name}:`).exec(source);
    if (!comment) throw new Error(`The limit ${name} needs a comment of one line.`);
    return [comment[1], limit.toLocaleString('en')];
  });
  return `${INTRODUCTION}\n${table(['What', 'At most'], rows)}`;
}
