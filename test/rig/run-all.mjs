// `npm test`: installs what is missing, then runs every check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { installPackages, packageExtension, ROOT, runNode } from './project.mjs';

/** Gives a promise of the status with which Node ends, and of what it has written if that is piped. */
async function startNode(args, output) {
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', output, output] });
  const pieces = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (piece) => pieces.push(piece));
  const [status] = await once(child, 'close');
  return { status, written: Buffer.concat(pieces) };
}

async function finish(started) {
  const { status, written } = await started;
  process.stdout.write(written);
  if (status !== 0) throw new Error(`It ended with status ${status}.`);
}

/** Starts a script at once. What it gives is the step that waits for its end, and shows its output. */
function inBackground(script) {
  const started = startNode([script], 'pipe');
  return () => finish(started);
}

function vitest(...projects) {
  const args = ['node_modules/vitest/vitest.mjs', 'run', ...projects.map((name) => `--project=${name}`)];
  return finish(startNode(args, 'inherit'));
}

installPackages();
const finishInstalls = inBackground('test/rig/run-installs.mjs');
const finishLint = inBackground('test/rig/run-idle-lint.mjs');
const steps = {
  'The .vsix': packageExtension,
  'Unit, corpus and package tests': () => vitest('unit', 'corpus', 'package'),
  'Browser and workbench': finishInstalls,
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
