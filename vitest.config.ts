import { defineConfig } from 'vitest/config';
import { missingEnvironment } from './scripts/setup/engine-record.js';

// The workers load the engine, so they must start with the C++ runtime that it needs.
Object.assign(process.env, missingEnvironment());

const TESTS_BY_MODE: Record<string, string> = {
  unit: 'test/**/*.unit.test.{ts,tsx}',
  // These boot a virtual machine, so they are left out of the usual run.
  kernel: 'test/kernel/*.test.ts',
  // These make other systems to install the packages on, which takes root and some minutes.
  package: 'test/package/*.test.ts',
};

export default defineConfig(({ mode }) => ({
  esbuild: { jsx: 'automatic' },
  test: {
    include: [TESTS_BY_MODE[mode] ?? 'test/!(kernel|package)/**/*.test.{ts,tsx}'],
    // Loading the editor's modules once for each file would take most of the unit tests' time.
    isolate: mode !== 'unit',
    setupFiles: ['test/support/isolate.ts'],
    // Generous, since nothing here measures speed.
    testTimeout: 120_000,
    hookTimeout: mode === 'package' ? 1_200_000 : 120_000,
    // More than a small machine has cores: many tests mostly wait for a terminal or a clock.
    maxWorkers: mode === 'unit' ? 2 : 3,
    minWorkers: 1,
  },
}));
