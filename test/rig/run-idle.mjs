// The checks that need no workbench and can wait, at the lowest priority.
import { constants, setPriority } from 'node:os';
import { runNpm, runTests } from './project.mjs';

setPriority(constants.priority.PRIORITY_LOW);
const checks = {
  'Lint, format, types and dead code': () => runNpm(['run', '--silent', 'lint']),
  'Corpus tests': () => runTests('corpus', '--maxWorkers=1'),
};
for (const [name, check] of Object.entries(checks)) {
  try {
    check();
  } catch {
    console.error(`Failed: ${name}`);
    process.exitCode = 1;
  }
}
