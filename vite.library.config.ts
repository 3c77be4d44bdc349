import { defineConfig } from 'vite';
import manifest from './package.json' with { type: 'json' };

/** The library. It bundles all but its `dependencies`, whose values it shares with its users. */
export default defineConfig({
  publicDir: false,
  build: {
    lib: { entry: 'core/index.ts', formats: ['es'], fileName: 'index' },
    outDir: 'dist/library',
    target: 'es2023',
    minify: false,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    rolldownOptions: { external: Object.keys(manifest.dependencies) },
  },
});
