import { defineConfig } from 'vitest/config';
import { plainExports } from './test/rig/plain-exports.mjs';

// Without `isolate`, a worker loads the core once. Loading it for every file would take a fifth of the time.
const project = (name, options) => ({
  plugins: [plainExports],
  test: { name, include: [`test/${name}/**/*.test.ts`], isolate: false, ...options },
});
const fuzzRuns = Number(process.env.FUZZ_RUNS ?? 1);
const globalSetup = 'test/rig/build-cli.mjs';

export default defineConfig({
  test: {
    // The default keeps one core free, which on a small machine is half of them.
    maxWorkers: '100%',
    projects: [
      project('unit', { globalSetup, testTimeout: 60_000 * fuzzRuns }),
      project('corpus', { globalSetup, testTimeout: 120_000 * fuzzRuns }),
      project('package', { testTimeout: 600_000 }),
      // One workbench at a time: audio runs in real time and must not be starved, and on two cores two are no faster.
      project('e2e', {
        testTimeout: 180_000,
        hookTimeout: 180_000,
        fileParallelism: false,
        expect: { poll: { timeout: 30_000 } },
      }),
    ],
  },
});
