import { kept } from '../../base/cache';
import { lastAtMost } from '../../base/lookup';
import { LIMITS } from '../../model/limits';
import type { Song } from '../../model/song';
import { WHOLE_SONG } from '../../model/trace';
import type { Script } from '../analysis/stacks';
import { type Bounds, type Step, Tracer } from '../trace/tracer';

/** Every run of the debugger's has these, so that all of them end on the same step. */
export const BOUNDS: Bounds = {
  steps: LIMITS.debuggedCommands,
  seconds: LIMITS.songSeconds,
  reason: `The debugger follows a song for ${LIMITS.songSeconds / 60} minutes or ${LIMITS.debuggedCommands} commands.`,
};

const indexOf = ({ index }: Step): number => index;

/** Where tracks share one stream of commands, each is also a thread that has only its own. */
export function threadsOf({ script, track }: Step): Script[] {
  return script === WHOLE_SONG && track >= 0 ? [script, track] : [script];
}

/** The steps of a song, worked out as far as they are asked for. They hold no state, which keeps them small. */
export class History {
  private readonly steps: Step[] = [];
  private readonly byThread = new Map<Script, Step[]>();
  private readonly tracer: Tracer;

  constructor(song: Song) {
    const step = (told: Step): void => {
      this.steps.push(told);
      if (told.kind === 'end') return;
      for (const thread of threadsOf(told)) kept(this.byThread, thread, () => []).push(told);
    };
    this.tracer = new Tracer(song, { step }, BOUNDS);
  }

  /** Past the end, the last step. */
  at(index: number): Step {
    while (this.steps.length <= index && this.tracer.advance());
    return this.steps[Math.min(index, this.steps.length - 1)];
  }

  /** The first step that has at least this tick or time, or else the last. */
  firstFrom(measure: 'tick' | 'sample', value: number): Step {
    while ((this.steps.at(-1)?.[measure] ?? -Infinity) < value && this.tracer.advance());
    return this.at(lastAtMost(this.steps, Math.ceil(value) - 1, (step) => step[measure]) + 1);
  }

  /** The threads that have started by a step. */
  threadsAt({ index }: Step): Script[] {
    return [...this.byThread].filter(([, steps]) => steps[0].index <= index).map(([thread]) => thread);
  }

  /** A thread's last step up to and with this index. */
  latest(thread: Script, index: number): Step | undefined {
    const steps = this.byThread.get(thread) ?? [];
    const found = lastAtMost(steps, index, indexOf);
    return found < 0 ? undefined : steps[found];
  }

  /** A thread's first step after `from` that is wanted. What two turns of the song's loop lack never comes. */
  next(thread: Script, from: Step, isWanted: (step: Step) => boolean = () => true): Step | undefined {
    for (let index = from.index + 1; ; index++) {
      const step = this.at(index);
      if (step.kind === 'end') return undefined;
      if (threadsOf(step).includes(thread) && isWanted(step)) return step;
      const { startTick = 0, endTick = Infinity } = this.tracer.foundLoop ?? {};
      if (step.tick > Math.max(from.tick, startTick) + 2 * (endTick - startTick)) return undefined;
    }
  }
}
