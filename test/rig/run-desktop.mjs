// Runs test/host in desktop VS Code, which it downloads.
import { rmSync } from 'node:fs';
import { buildBundles, installPackages, ROOT } from './project.mjs';

installPackages();
buildBundles();
const { runTests } = await import('@vscode/test-electron');
const { buildHostSuite } = await import('./host-suite.mjs');
const { examplesWorkspace } = await import('./server.mjs');
const { scratchFolder } = await import('./workbench.mjs');

const home = scratchFolder();
const suite = await buildHostSuite(process.argv[2]);
try {
  await runTests({
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: suite,
    launchArgs: [examplesWorkspace(home), '--disable-workspace-trust', `--user-data-dir=${home}/user`],
  });
} finally {
  for (const scratch of [home, suite]) rmSync(scratch, { recursive: true, force: true });
}
