// `npm test`: installs what is missing, then runs every check.
import { installServer, installWebWorkbench } from './downloads.mjs';
import { installPackages, packageExtension, runNode, runNpm } from './project.mjs';

const vitest = (...projects) =>
  runNode(['node_modules/vitest/vitest.mjs', 'run', ...projects.map((name) => `--project=${name}`)]);

installPackages();
const { installBrowser } = await import('./browser.mjs');

const steps = {
  'Lint, format and types': () => runNpm(['run', '--silent', 'lint']),
  'Unit and corpus tests': () => vitest('unit', 'corpus'),
  'Browser, workbench and package': () => {
    installBrowser();
    installServer();
    installWebWorkbench();
    packageExtension();
  },
  'In-host tests': () => runNode(['test/rig/run-host.mjs']),
  'End-to-end tests': () => vitest('e2e'),
};

const failed = [];
for (const [name, step] of Object.entries(steps)) {
  console.log(`\n== ${name}`);
  try {
    step();
  } catch (error) {
    console.error(error.message);
    failed.push(name);
  }
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join('; ')}` : '\nAll checks passed.');
process.exitCode = failed.length > 0 ? 1 : 0;
