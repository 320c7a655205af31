import { defineConfig } from 'vitest/config';

const project = (name, options) => ({ test: { name, include: [`test/${name}/**/*.test.ts`], ...options } });

export default defineConfig({
  test: {
    // The default keeps one core free, which on a small machine is half of them.
    maxWorkers: '100%',
    projects: [
      // Loading the core anew for every file would take a fifth of their time.
      project('unit', { isolate: false, testTimeout: 60_000 * Number(process.env.FUZZ_RUNS ?? 1) }),
      project('corpus', { isolate: false, testTimeout: 120_000 * Number(process.env.FUZZ_RUNS ?? 1) }),
      // One workbench at a time: audio runs in real time and must not be starved.
      project('e2e', {
        testTimeout: 180_000,
        hookTimeout: 180_000,
        fileParallelism: false,
        expect: { poll: { timeout: 30_000 } },
      }),
    ],
  },
});
