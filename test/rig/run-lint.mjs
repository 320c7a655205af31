// `npm run lint`, as a script that can run beside the tests.
import { runNpm } from './project.mjs';

runNpm(['run', '--silent', 'lint']);
