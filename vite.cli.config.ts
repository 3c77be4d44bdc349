import { defineConfig } from 'vite';

/** The command line, with all that it needs bundled, as CommonJS because Node starts that sooner. */
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  plugins: [
    {
      name: 'mark-as-commonjs',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'package.json', source: '{"type":"commonjs"}\n' });
      },
    },
  ],
  build: {
    ssr: 'cli/sigmapad.ts',
    outDir: 'dist/cli',
    target: 'node20',
    emitAssets: true,
    rolldownOptions: {
      output: { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
