import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const MAIN_ENTRIES = {
  index: 'src/main/shell/electron-main.ts',
  cli: 'src/cli/main.ts',
  'simulator-worker': 'src/main/target/simulator-worker.ts',
};

function executableCli(): Plugin {
  return {
    name: 'executable-cli',
    renderChunk: (code, chunk) =>
      chunk.fileName === 'cli.js' && !code.startsWith('#!') ? `#!/usr/bin/env node\n${code}` : null,
    writeBundle(options, bundle) {
      if (options.dir && 'cli.js' in bundle) chmodSync(join(options.dir, 'cli.js'), 0o755);
    },
  };
}

export default defineConfig({
  main: {
    plugins: [executableCli()],
    // Its default entry is a UMD file whose `require` calls a bundler cannot follow.
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      target: 'node20',
      // Loading these file by file would be most of the command line's start-up time.
      externalizeDeps: { exclude: ['birpc', 'commander', 'env-paths', 'fastest-levenshtein', 'jsonc-parser', 'zod'] },
      rolldownOptions: {
        input: MAIN_ENTRIES,
        // One flat folder, so that `import.meta.url` finds the worker and the resources from any chunk.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    // A sandboxed preload script cannot be an ES module.
    build: { rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [vue()],
    // Monaco alone is several megabytes, and it loads from the local disk.
    build: { minify: true, chunkSizeWarningLimit: Infinity },
  },
});
