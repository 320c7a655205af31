// `npm test`: installs what is missing, then runs every check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { installServer, installWebWorkbench } from './downloads.mjs';
import { CACHE, installPackages, packageExtension, ROOT, runNode, runTests } from './project.mjs';

/** They take only the time that the other steps leave over. What it gives waits for their end, and shows their output. */
function startIdleChecks() {
  // A pipe would fill up, since this process waits for each step without reading.
  const log = path.join(CACHE, 'idle-checks.log');
  mkdirSync(CACHE, { recursive: true });
  const output = openSync(log, 'w');
  const script = path.join(ROOT, 'test/rig/run-idle.mjs');
  const ended = once(spawn(process.execPath, [script], { stdio: ['ignore', output, output] }), 'close');
  return async () => {
    const [status] = await ended;
    console.log(readFileSync(log, 'utf8'));
    if (status !== 0) throw new Error(`They ended with status ${status}`);
  };
}

installPackages();
const { installBrowser } = await import('./browser.mjs');

const finishIdleChecks = startIdleChecks();
const steps = {
  'Unit tests': () => runTests('unit'),
  'Browser, workbench and package': () => {
    installBrowser();
    installServer();
    installWebWorkbench();
    packageExtension();
  },
  'In-host tests': () => runNode(['test/rig/run-host.mjs']),
  'End-to-end tests': () => runTests('e2e'),
  'Lint and corpus tests': finishIdleChecks,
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
