// `npm test`: installs what is missing, then runs every check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { installServer, installWebWorkbench } from './downloads.mjs';
import { installPackages, packageExtension, ROOT, runNode } from './project.mjs';

const vitest = (...projects) =>
  runNode(['node_modules/vitest/vitest.mjs', 'run', ...projects.map((name) => `--project=${name}`)]);

/** Takes only the time that the tests leave over. What it gives waits for the end, and shows the output. */
function startLint() {
  const script = path.join(ROOT, 'test/rig/run-idle-lint.mjs');
  const child = spawn(process.execPath, [script], { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = Promise.all([text(child.stdout), once(child, 'close')]);
  return async () => {
    const [output, [status]] = await ended;
    console.log(output);
    if (status !== 0) throw new Error(`npm run lint ended with status ${status}`);
  };
}

installPackages();
const { installBrowser } = await import('./browser.mjs');

const finishLint = startLint();
const steps = {
  'Unit and corpus tests': () => vitest('unit', 'corpus'),
  'Browser, workbench and package': () => {
    installBrowser();
    installServer();
    installWebWorkbench();
    packageExtension();
  },
  'In-host tests': () => runNode(['test/rig/run-host.mjs']),
  'End-to-end tests': () => vitest('e2e'),
  'Lint, format, types and dead code': finishLint,
};

const failed = [];
for (const [name, step] of Object.entries(steps)) {
  console.log(`\n== ${name}`);
  try {
    await step();
  } catch (error) {
    console.error(error.message);
    failed.push(name);
  }
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join('; ')}` : '\nAll checks passed.');
process.exitCode = failed.length > 0 ? 1 : 0;
