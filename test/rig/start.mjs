// `npm start`: opens an example in VS Code with the extension loaded. `--web` passes over a desktop `code`.
import { randomUUID } from 'node:crypto';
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
const example = path.join(workspace, 'first-light.sseq');
const found = process.argv.includes('--web') ? undefined : findOnPath('code');
// In a remote terminal, `code` is a relay that cannot load an extension under development.
const desktop = found?.includes('remote-cli') ? undefined : found;

installPackages();
if (desktop) {
  buildBundles();
  runProgram(desktop, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, workspace, example]);
} else {
  console.log('Building the extension');
  packageExtension();
  const server = await startServer({ home, vsix: VSIX, token: randomUUID() });
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n`);
  console.log(server.urlOf(workspace, { openFile: server.uriOf(example) }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
}
