import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'scripts/build-checked.js',
    testTimeout: 60_000,
    isolate: false,
    maxWorkers: '100%',
    // Node's own loader runs the build: its workers must see the same files as the tests do.
    server: { deps: { external: [/\/dist\//] } },
  },
});
