// A folder of `.m` files holds scripts, and the `.json` file beside each holds Octave's answers.
// Every line is a script of its own, unless the file is divided by lines that start with `%%`.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export function scriptFiles(folder) {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.m'))
    .map((name) => {
      const text = readFileSync(join(folder, name), 'utf8');
      const parts = /^%%/m.test(text) ? text.split(/^(?=%%)/m) : text.split('\n');
      const scripts = parts.map((part) => part.trim()).filter((part) => /^[^%\n]/m.test(part));
      return { name, scripts, answersPath: join(folder, name.replace(/m$/, 'json')) };
    });
}
