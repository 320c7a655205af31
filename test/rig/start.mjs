// `npm start`: opens an example in VS Code with the extension loaded. `--web` passes over a desktop `code`.
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  buildBundles,
  CACHE,
  findOnPath,
  installPackages,
  packageExtension,
  ROOT,
  runProgram,
  VSIX,
} from './project.mjs';
import { examplesWorkspace, startServer } from './server.mjs';

const home = path.join(CACHE, 'start');
const workspace = examplesWorkspace(home);
const starter = path.join(import.meta.dirname, 'starter');
const found = process.argv.includes('--web') ? undefined : findOnPath('code');
// In a remote terminal, `code` is a relay that cannot load an extension under development.
const desktop = found?.includes('remote-cli') ? undefined : found;

async function packageStarter() {
  const { zipSync } = await import('fflate');
  const files = readdirSync(starter).map((name) => [
    `extension/${name}`,
    readFileSync(path.join(starter, name)),
  ]);
  const vsix = path.join(home, 'starter.vsix');
  writeFileSync(vsix, zipSync(Object.fromEntries(files)));
  return vsix;
}

installPackages();
if (desktop) {
  buildBundles();
  runProgram(desktop, [
    '--new-window',
    ...[ROOT, starter].map((folder) => `--extensionDevelopmentPath=${folder}`),
    workspace,
  ]);
} else {
  console.log('Building the extension');
  packageExtension();
  const server = await startServer({ home, vsix: [VSIX, await packageStarter()], token: randomUUID() });
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n`);
  console.log(server.urlOf(workspace));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
}
