// Stores Octave's answers to the scripts in a folder. It needs Octave and its control package:
//   node tests/language/library/record-octave.js [FOLDER]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { scriptFiles } from './fixtures.js';

// A value becomes [class, size, entries], with the imaginary parts after them if there are any.
const RECORDER = String.raw`
pkg load control; warning off;
function text = listed(items) text = ['[' strjoin(items(:)', ',') ']']; end
function text = numbers(x)
  text = listed(arrayfun(@(entry) sprintf('%.16g', entry), full(double(x)), 'UniformOutput', false));
  text = regexprep(strrep(text, 'Inf', 'Infinity'), '(-?Infinity|NaN|NA)', '"$1"');
end
function text = encode(x)
  if iscell(x) body = listed(cellfun(@encode, x, 'UniformOutput', false));
  elseif isstruct(x) body = encode_fields(x, @(name) listed(cellfun(@encode, {x.(name)}, 'UniformOutput', false)));
  elseif ischar(x) body = jsonencode(x(:)');
  elseif isreal(x) body = numbers(x);
  else body = [numbers(real(x)) ',' numbers(imag(x))]; end
  text = sprintf('["%s",%s,%s]', class(x), numbers(size(x)), body);
end
function text = encode_fields(x, write)
  pairs = cellfun(@(name) ['"' name '":' write(name)], fieldnames(x), 'UniformOutput', false);
  text = ['{' strjoin(pairs', ',') '}'];
end
function values__ = variables_of(path__)
  evalc('source(path__)');
  values__ = struct();
  for name__ = who()'
    value__ = eval(name__{1});
    plain__ = ~isobject(value__) && ~is_function_handle(value__);
    if plain__ && isempty(regexp(name__{1}, '(__|^ans)$')) values__.(name__{1}) = value__; end
  end
end
function record(path)
  values = variables_of(path);
  disp(encode_fields(values, @(name) encode(values.(name))));
end
`;

const folder = process.argv[2] ?? fileURLToPath(new URL('octave', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'sigmapad-'));
try {
  for (const { name, scripts, answersPath } of scriptFiles(folder)) {
    const calls = scripts.map((script, k) => {
      writeFileSync(join(scratch, `script${k}.m`), `1;\n${script}\n`);
      return `record('script${k}.m');`;
    });
    writeFileSync(join(scratch, 'main.m'), [RECORDER, ...calls].join('\n'));
    const printed = execFileSync('octave-cli', ['--quiet', '--no-history', 'main.m'], {
      cwd: scratch,
      encoding: 'utf8',
    });
    const json = `[${printed.trim().split('\n').join(',')}]`;
    const options = { ...(await resolveConfig(answersPath)), filepath: answersPath };
    writeFileSync(answersPath, await format(json, options));
    console.log(`${name}: ${scripts.length} scripts`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
