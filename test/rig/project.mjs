// Runs the project's own tools. It imports no package, so that it works before anything is installed.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
/** Downloads, packages and screenshots; never committed. */
export const CACHE = path.join(ROOT, '.vscode-test');

export function runNode(args, options = {}) {
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit', ...options });
}

/** Windows starts .cmd files only through its shell, which needs the arguments quoted. */
export function runProgram(program, args, options = {}) {
  const shell = process.platform === 'win32';
  const quote = (word) => (shell ? `"${word}"` : word);
  const { status, error } = spawnSync(quote(program), args.map(quote), {
    cwd: ROOT,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (status !== 0) throw error ?? new Error(`${program} ${args.join(' ')} ended with status ${status}`);
}

export function runNpm(args, options = {}) {
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js')) runNode([script, ...args], options);
  else runProgram(findOnPath('npm'), args, options);
}

export function findOnPath(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
}

export function installPackages() {
  const installed = path.join(ROOT, 'node_modules/.package-lock.json');
  const lock = path.join(ROOT, 'package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(lock).mtimeMs - 5000) return;
  runNpm(['ci', '--ignore-scripts']);
}

export function buildBundles() {
  runNode(['esbuild.mjs']);
}

export const VSIX = path.join(CACHE, 'bytescore.vsix');

/** Builds too, through the manifest's `vscode:prepublish`. */
export function packageExtension() {
  mkdirSync(CACHE, { recursive: true });
  runNpm(['run', '--silent', 'package', '--', '--out', VSIX], { stdio: ['ignore', 'ignore', 'inherit'] });
}
