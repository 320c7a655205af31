// `npm run lint` at the lowest priority, with all of its output on standard output.
import { constants, setPriority } from 'node:os';
import { runNpm } from './project.mjs';

setPriority(constants.priority.PRIORITY_LOW);
runNpm(['run', '--silent', 'lint'], { stdio: ['ignore', process.stdout, process.stdout] });
