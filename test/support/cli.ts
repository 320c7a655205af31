import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';

// The command line uses no network, and reading extra certificates would double the time that Node takes to start.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A fresh folder with some files in it, and ways to run the command line there. */
export function cliWorkspace(files = {}) {
  const root = inject('cliFolder');
  const cwd = mkdtempSync(path.join(root, 'work-'));
  const script = path.join(root, 'cli.js');
  const at = (name) => path.join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  const runWith = ({ env, ...options }, ...args) => {
    const done = spawnSync(process.execPath, [script, ...args], {
      cwd,
      env: { ...ENV, ...env },
      maxBuffer: 1 << 28,
      ...options,
    });
    const bytes = new Uint8Array(done.stdout ?? []);
    return { status: done.status, bytes, stdout: String(done.stdout), stderr: String(done.stderr) };
  };
  return {
    at,
    runWith,
    run: (...args) => runWith({}, ...args),
    start: (...args) => spawn(process.execPath, [script, ...args], { cwd, env: ENV }),
    read: (name) => new Uint8Array(readFileSync(at(name))),
    list: (folder = '.') => readdirSync(at(folder)).sort(),
  };
}
