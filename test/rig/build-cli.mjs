import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runNode } from './project.mjs';

/** Vitest's set-up: builds the command line once, in a folder that tests know as `cliFolder`. */
export default function buildCli(project) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bytescore-cli-'));
  runNode(['esbuild.mjs', 'cli'], { env: { ...process.env, BYTESCORE_OUTDIR: folder } });
  project.provide('cliFolder', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
