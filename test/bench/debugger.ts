// `npm run bench -- debugger`
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { LIMITS } from '../../core/model/limits';
import { analyse } from '../../core/song/analysis/analyse';
import { Debugger } from '../../core/song/debug/debugger';
import { Views } from '../../core/song/debug/views';
import { median, report } from './measure';
import { most } from './songs';

const SECONDS = 300;
const STEPS = 400;

/** Milliseconds for a move and all that VS Code then asks for. */
function timeOfMove(subject, views, move) {
  const start = performance.now();
  move();
  const [place] = views.stackOf(subject.thread);
  for (const thread of views.threads()) views.stackOf(thread);
  for (const scope of ['Song', 'Track', 'Command']) views.items(scope, place);
  return performance.now() - start;
}

function idle(subject) {
  let [longest, last] = [0, performance.now()];
  for (const work = subject.prepare(); !work.next().done; last = performance.now())
    longest = Math.max(longest, performance.now() - last);
  return longest;
}

function benchSteps({ title, song }) {
  const subject = new Debugger(song, analyse(song));
  const views = new Views(subject);
  const jump = timeOfMove(subject, views, () => subject.runTo(subject.stepAt(SECONDS)));
  let turn = idle(subject);
  const moves = {
    back: () => subject.stepBack(subject.thread),
    over: () => subject.step(subject.thread, 'over'),
  };
  for (const [name, move] of Object.entries(moves)) {
    subject.goTo(subject.stepAt(SECONDS));
    const times = Array.from({ length: STEPS }, () => {
      turn = Math.max(turn, idle(subject));
      return timeOfMove(subject, views, move);
    });
    const note = `median ${median(times).toFixed(2)} ms`;
    report(`${title}: the slowest step ${name} from 5:00`, Math.max(...times), 'ms', { atMost: 50, note });
  }
  report(`${title}: the longest turn of idle work`, turn, 'ms');
  report(`${title}: from the start to 5:00, silently`, jump, 'ms');
}

function benchMemory({ title, song }) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const used = () => (collect(), process.memoryUsage().heapUsed / 1e6);
  const subject = new Debugger(song, analyse(song));
  const before = used();
  for (const seconds of [SECONDS, LIMITS.songSeconds]) {
    subject.runTo(subject.stepAt(seconds));
    idle(subject);
    report(`${title}: memory after ${subject.now.index} commands`, used() - before, 'MB');
  }
}

const density = ({ performance: { notes, controls, seconds } }) => (notes.length + controls.length) / seconds;

/** With the busiest looping song of each format. */
export function benchDebugger(byFormat) {
  const busiest = [...byFormat.values()]
    .map((songs) => songs.filter(({ performance }) => performance.ending === 'loops'))
    .filter((songs) => songs.length > 0)
    .map((songs) => most(songs, density));
  busiest.forEach(benchSteps);
  benchMemory(most(busiest, density));
}
