// Compiles the SIMD kernels, and writes the WebAssembly module as text that any bundler can carry.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = new URL('../../core/linalg/', import.meta.url);
const options = '-O3 --runtime stub --noAssert --enable simd --importMemory --noExportMemory';

let binary;
const { error, stderr } = await asc.main(
  [
    'assembly/index.ts',
    '--baseDir',
    fileURLToPath(folder),
    '-o',
    'simd.wasm',
    ...options.split(' '),
  ],
  { writeFile: (_, contents) => void (binary = contents) },
);
if (error) throw new Error(`The SIMD kernels do not compile.\n${stderr}`);

writeFileSync(
  new URL('kernels/simd.generated.ts', folder),
  `export const SIMD_MODULE: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
