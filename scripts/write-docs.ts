import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { generatedPages } from './docs/index.ts';

const docs = new URL('../docs/', import.meta.url);
const pages = generatedPages();
rmSync(new URL('methods/', docs), { recursive: true, force: true });
mkdirSync(new URL('methods/', docs));
for (const [path, text] of Object.entries(pages)) writeFileSync(new URL(path, docs), text);
