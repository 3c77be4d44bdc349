import { readFileSync } from 'node:fs';

export const scripts = readFileSync(new URL('./scripts.m', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('% '))
  .map((line) => line.replaceAll('¶', '\n'));
