import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Those that boot a virtual machine are run apart.
    include: [mode === 'kernel' ? 'test/kernel/*.test.ts' : 'test/!(kernel)/*.test.ts'],
    setupFiles: ['test/support/isolate.ts'],
    // Generous, since nothing here measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    minWorkers: 1,
  },
}));
