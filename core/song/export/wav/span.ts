import { clockTime } from '../../../base/numbers';
import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Performance } from '../../../model/performance';
import type { Song } from '../../../model/song';
import { performWithPauses } from '../../analysis/perform';
import { secondsAt, tickAt } from '../../../kit/sequencing/time';
import { EFFECT_TAIL_SECONDS, type Run } from '../../playback/run';
import { checkLoops, lastTurn } from '../job/exported';
import type { Work } from '../job/work';

export const DEFAULT_LOOPS = 2;
export const DEFAULT_FADE_SECONDS = 5;
/** After a song's end. What still sounds by then is faded out over the last second. */
const LONGEST_RING_OUT_SECONDS = 6;
/** The stretch before the end that is really mixed, for a synth whose skipping drops released notes. */
const RUN_UP_SECONDS = 1;
/** For a song that neither ends nor repeats, which would otherwise run to the limit of an hour. */
const ENDLESS_SECONDS = 300;
const SKIP_STRIDE_SECONDS = 10;
const PROBE_SAMPLES = 512;

export interface SpanOptions {
  /** The exact length, whatever the song's. It has no fade unless `fadeSeconds` asks for one, within that length. */
  readonly seconds?: number;
  /** Otherwise, how many times a song that repeats goes through its loop before the fade. Defaults to 2. */
  readonly loops?: number;
  /** Defaults to 5. A song that ends rings out instead. */
  readonly fadeSeconds?: number;
}

/** The stretch of a song that a file holds. All in seconds. */
export interface Span {
  readonly seconds: number;
  readonly fade: number;
  readonly loop?: { readonly start: number; readonly end: number };
  /** Whether the sound may be altered at the loop's end to meet its start. */
  readonly seamless?: boolean;
  readonly notice?: string;
}

export function checkSpanOptions({ seconds = 1, loops = 1, fadeSeconds = 0 }: SpanOptions): void {
  checkLoops(loops);
  if (!(seconds > 0 && seconds <= LIMITS.songSeconds)) {
    throw new InputError(
      `The length must be above 0 and at most ${LIMITS.songSeconds} seconds, not ${seconds}.`,
    );
  }
  if (!(fadeSeconds >= 0 && fadeSeconds <= LIMITS.songSeconds)) {
    throw new InputError(`The fade must be from 0 to ${LIMITS.songSeconds} seconds, not ${fadeSeconds}.`);
  }
}

function loopWithin(performance: Performance, tick: number): Span['loop'] {
  const turn = lastTurn(performance, tick);
  return turn && { start: secondsAt(performance, turn.startTick), end: secondsAt(performance, turn.endTick) };
}

/** Skips to a position, or to the song's end if that comes first, giving way to other work as it goes. */
export async function skipWithPauses(run: Run, position: number, rate: number, work: Work): Promise<void> {
  do {
    run.skipTo(Math.min(position, run.position + SKIP_STRIDE_SECONDS * rate));
    await work.pause();
  } while (run.position < position && run.endPosition === undefined);
}

async function ringingOut(run: Run, seconds: number, rate: number, work: Work): Promise<Span> {
  const end = Math.round(seconds * rate);
  const scratch = new Float32Array(PROBE_SAMPLES);
  // An effect holds only what was mixed into it. So with one the run-up is as long as its tail.
  if (run.synth.effects) await skipWithPauses(run, end - EFFECT_TAIL_SECONDS * rate, rate, work);
  if (run.tailSeconds === 0) await skipWithPauses(run, end - RUN_UP_SECONDS * rate, rate, work);
  while (run.position < end) run.render(scratch, scratch, 0, Math.min(PROBE_SAMPLES, end - run.position));
  // The last step may start notes, which some synths know of only once they have mixed.
  run.render(scratch, scratch, 0, 1);
  if (!run.synth.sounding) return { seconds, fade: 0 };
  const longest = LONGEST_RING_OUT_SECONDS + run.tailSeconds;
  while (run.position < end + longest * rate) {
    run.render(scratch, scratch, 0, PROBE_SAMPLES);
    if (!(run.synth.sounding as boolean)) return { seconds: run.position / rate, fade: 0 };
    await work.pause();
  }
  return { seconds: seconds + longest, fade: 1 };
}

/** `onePass` is the song's performance, and `start` begins a run of it at `rate`. */
export async function spanOf(
  { song, onePass, rate, start }: { song: Song; onePass: Performance; rate: number; start: () => Run },
  {
    seconds,
    loops = DEFAULT_LOOPS,
    fadeSeconds,
    marksLoop = true,
  }: SpanOptions & { readonly marksLoop?: boolean },
  work: Work,
): Promise<Span> {
  const repeated = async (turns: number): Promise<Performance> =>
    turns > 1 ? performWithPauses(song, { loops: turns }, work.pause) : onePass;
  if (seconds !== undefined) {
    const fade = Math.min(seconds, fadeSeconds ?? 0);
    if (!marksLoop) return { seconds, fade };
    const performance = await repeated(onePass.loop && onePass.seconds < seconds - fade ? DEFAULT_LOOPS : 1);
    const unfaded = Math.min(performance.endTick, tickAt(performance, seconds - fade));
    return { seconds, fade, loop: loopWithin(performance, unfaded) };
  }
  if (onePass.ending === 'ends') return ringingOut(start(), onePass.seconds, rate, work);
  const fade = fadeSeconds ?? DEFAULT_FADE_SECONDS;
  if (!onePass.loop) {
    const played = Math.min(onePass.seconds, ENDLESS_SECONDS);
    return {
      seconds: played + fade,
      fade,
      notice: `It neither ends nor repeats, so it fades at ${clockTime(played, 0)}.`,
    };
  }
  const performance = await repeated(loops);
  return {
    seconds: performance.seconds + fade,
    fade,
    loop: loopWithin(performance, performance.endTick),
    seamless: true,
  };
}
