import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  esbuild: { jsx: 'automatic' },
  test: {
    // Those that boot a virtual machine are run apart.
    include: [mode === 'kernel' ? 'test/kernel/*.test.ts' : 'test/!(kernel)/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/isolate.ts'],
    // Generous, since nothing here measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // More than a small machine has cores: many tests mostly wait for a terminal or a clock.
    maxWorkers: 3,
    minWorkers: 1,
  },
}));
