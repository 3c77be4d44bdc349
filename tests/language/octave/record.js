// Stores Octave's answers to scripts.m in answers.json. Run it with Node after changing a script.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scripts } from './scripts.js';

const HELPERS = String.raw`1;
function out = encode(v)
  out.class = class(v); out.size = size(v);
  numbers = @(x) sprintf('%.17g ', x);
  if iscell(v)
    out.items = cellfun(@encode, v(:)', 'UniformOutput', false);
  elseif isstruct(v)
    out.fields = fieldnames(v)';
    out.items = cellfun(@encode, struct2cell(v)(:)', 'UniformOutput', false);
  else
    out.re = strtrim(numbers(real(double(v))));
    if iscomplex(v), out.im = strtrim(numbers(imag(v))); end
  end
end
function answer(script_)
  try
    eval(script_); printf('@%s\n', jsonencode(encode(r)));
  catch
    printf('@"error"\n');
  end
end
`;

const folder = mkdtempSync(join(tmpdir(), 'octave-'));
const calls = scripts.map((script) => `answer(char([${[...Buffer.from(script)].join(' ')}]))`);
writeFileSync(join(folder, 'all.m'), HELPERS + calls.join('\n'));
const printed = execFileSync('octave-cli', ['-q', join(folder, 'all.m')], { encoding: 'utf8' });
rmSync(folder, { recursive: true });

const answers = printed.split('\n').filter((line) => line.startsWith('@'));
if (answers.length !== scripts.length) throw new Error('Octave did not answer every script.');
const entries = scripts.map((script, k) => `${JSON.stringify(script)}: ${answers[k].slice(1)}`);
writeFileSync(new URL('./answers.json', import.meta.url), `{\n${entries.join(',\n')}\n}\n`);
