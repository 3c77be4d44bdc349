import { defineConfig } from 'vite';

/** Bundled, as the product is: modules that are compiled on the fly run more slowly. */
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: [/^@stdlib/, 'pure-rand'] },
  build: { ssr: 'tests/bench/main.ts', outDir: '.cache/bench', target: 'node20' },
});
