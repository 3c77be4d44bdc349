import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

/** The app. */
export default defineConfig({
  // Relative addresses work under any sub-path of any static host.
  base: './',
  cacheDir: '.cache/vite',
  plugins: [svelte()],
  // A module worker does not start from a page opened as a file.
  worker: { format: 'iife' },
  // The dev server would find these late, in the worker, and reload the page.
  optimizeDeps: { include: ['ml-matrix', 'comlink'] },
  build: { outDir: 'dist/app', reportCompressedSize: false, chunkSizeWarningLimit: 1000 },
});
