import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without this, vitest loads graphql twice and every error is masked.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Generous, because they only catch hangs: speed is for bench/ to judge.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
