import type { Script } from '../analysis/stacks';
import type { Step } from '../trace/tracer';
import type { History } from './history';
import { depthOf } from './vocabulary';

export type Stride = 'into' | 'over' | 'out';

const callsOf = ({ frame }: Step): number => frame?.calls ?? 0;

/** Where a step in a thread leads. One that has nothing left to run hands over to whichever runs next. */
export function stepAhead(history: History, now: Step, thread: Script, stride: Stride): Step {
  const from = history.latest(thread, now.index) ?? now;
  // A track that shares its stream has no calls of its own to pass over.
  const isOver = (step: Step): boolean => from.script !== thread || callsOf(step) <= callsOf(from);
  const isOut = (step: Step): boolean => depthOf(step.frame) < depthOf(from.frame);
  const isThere = { into: undefined, over: isOver, out: from.frame ? isOut : isOver }[stride];
  return (
    (isThere && history.next(thread, now, isThere)) ?? history.next(thread, now) ?? history.at(now.index + 1)
  );
}

/** The command that a thread ran last, or before its first, the one that any ran last. */
export function stepBehind(history: History, now: Step, thread: Script): Step {
  return history.latest(thread, now.index - 1) ?? history.at(Math.max(0, now.index - 1));
}
