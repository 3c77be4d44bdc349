// Runs every generator. Each writes a `*.generated.*` source file, which git ignores.
import { readdirSync } from 'node:fs';

const folder = new URL('./generators/', import.meta.url);
for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
  await import(new URL(file, folder).href);
}
