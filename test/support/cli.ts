import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';

const ROOT = path.resolve(import.meta.dirname, '../..');

/** Builds the command line for a suite. Returns what makes a fresh folder, with some files in it, to run it in. */
export function useCli() {
  let root;
  beforeAll(() => {
    root = mkdtempSync(path.join(tmpdir(), 'bytescore-cli-'));
    const env = { ...process.env, BYTESCORE_OUTDIR: root };
    execFileSync(process.execPath, [path.join(ROOT, 'esbuild.mjs'), 'cli'], { env });
  }, 120_000);
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  return (files = {}) => {
    const cwd = mkdtempSync(path.join(root, 'work-'));
    const script = path.join(root, 'cli.js');
    const at = (name) => path.join(cwd, name);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(at(name)), { recursive: true });
      writeFileSync(at(name), content);
    }
    const runWith = (options, ...args) => {
      const done = spawnSync(process.execPath, [script, ...args], { cwd, maxBuffer: 1 << 28, ...options });
      const bytes = new Uint8Array(done.stdout ?? []);
      return { status: done.status, bytes, stdout: String(done.stdout), stderr: String(done.stderr) };
    };
    return {
      at,
      runWith,
      run: (...args) => runWith({}, ...args),
      start: (...args) => spawn(process.execPath, [script, ...args], { cwd }),
      read: (name) => new Uint8Array(readFileSync(at(name))),
      list: (folder = '.') => readdirSync(at(folder)).sort(),
    };
  };
}
