import type { Sequencer } from '../../model/engine';
import { LIMITS } from '../../model/limits';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { Recorder, STILL_SOUNDING } from './recorder';
import { secondsAt } from '../../kit/sequencing/time';

export interface Extent {
  /** Perform up to this tick, however often the song repeats on the way. */
  readonly ticks?: number;
  /** Otherwise, how many times to go through the repeating part. Defaults to 1. */
  readonly loops?: number;
}

/** How far past the horizon to look for the releases that give notes their lengths. */
const RELEASE_SEARCH_SECONDS = 60;
const STEPS_AT_A_TIME = 4096;
/** Stands in for a sequencer that stopped before it could say. */
const UNKNOWN_TEMPO = { tick: 0, seconds: 0, secondsPerTick: 0.01 };

function horizonOf({ foundLoop }: Recorder, { ticks, loops = 1 }: Extent): number {
  if (ticks !== undefined) return ticks;
  return foundLoop ? foundLoop.startTick + loops * (foundLoop.endTick - foundLoop.startTick) : Infinity;
}

function exceededLimit(recorder: Recorder): string | undefined {
  if (recorder.events > LIMITS.performedEvents) {
    return `The song is cut here, at the limit of ${LIMITS.performedEvents} performed events.`;
  }
  if (recorder.notes.length > LIMITS.performedNotes) {
    return `The song is cut here, at the limit of ${LIMITS.performedNotes} notes.`;
  }
  if (recorder.seconds > LIMITS.songSeconds) {
    return `The song is cut here, at the limit of ${LIMITS.songSeconds / 60} minutes.`;
  }
  return undefined;
}

function awaitsRelease(recorder: Recorder, horizon: number): boolean {
  const oldest = recorder.unmeasured.values().next();
  return !oldest.done && oldest.value.tick < horizon;
}

/** Starts a song without sound. What it gives runs some steps, and gives the performance once there is no more. */
function performer(
  song: Song,
  extent: Extent,
  recorder: Recorder,
): (steps: number) => Performance | undefined {
  const { format } = song;
  const { sequencer, synth } = format.start(song, recorder, 'events');
  recorder.clock = sequencer;
  let samples = 0;
  let horizonSeconds = Infinity;

  /** False if it was the last. */
  const step = (): boolean => {
    recorder.seconds = samples / format.audio.sampleRate;
    const gap = sequencer.step();
    if (sequencer.ended) return false;
    const horizon = horizonOf(recorder, extent);
    if (sequencer.tick >= horizon) {
      horizonSeconds = Math.min(horizonSeconds, recorder.seconds);
      if (!awaitsRelease(recorder, horizon) || recorder.seconds > horizonSeconds + RELEASE_SEARCH_SECONDS)
        return false;
    }
    const limit = exceededLimit(recorder);
    if (limit) {
      recorder.reachedLimit(limit);
      return false;
    }
    synth?.skip(gap);
    samples += gap;
    return true;
  };
  return (steps) => {
    for (let done = 0; done < steps; done++)
      if (!step()) return performanceOf(song, extent, recorder, sequencer);
    return undefined;
  };
}

/** Runs a song without sound. */
export function perform(
  song: Song,
  extent: Extent = {},
  recorder = new Recorder(song.bytes.length),
): Performance {
  const run = performer(song, extent, recorder);
  for (;;) {
    const performance = run(STEPS_AT_A_TIME);
    if (performance) return performance;
  }
}

/** As `perform`, awaiting `pause` every few milliseconds. */
export async function performWithPauses(
  song: Song,
  extent: Extent,
  pause: () => Promise<void>,
): Promise<Performance> {
  const run = performer(song, extent, new Recorder(song.bytes.length));
  for (;;) {
    const performance = run(STEPS_AT_A_TIME);
    await pause();
    if (performance) return performance;
  }
}

function performanceOf(song: Song, extent: Extent, recorder: Recorder, sequencer: Sequencer): Performance {
  const horizon = horizonOf(recorder, extent);
  const ends = sequencer.ended && sequencer.tick < horizon;
  const endTick = Math.min(horizon, sequencer.tick);
  const within = ({ tick }: { tick: number }): boolean => tick < horizon;
  for (const note of recorder.unmeasured) note.length = sequencer.tick - note.tick;
  const notes = recorder.notes.filter(within);
  for (const note of notes) if (note.endTick === STILL_SOUNDING) note.endTick = endTick;
  const tempos = recorder.tempos.filter((point) => point.tick === 0 || within(point));
  if (tempos.length === 0) tempos.push(UNKNOWN_TEMPO);
  const loop = ends ? undefined : recorder.foundLoop;
  return {
    notes,
    controls: recorder.controls.filter(within),
    tempos,
    meter: song.format.meter(song),
    endTick,
    seconds: Math.min(LIMITS.songSeconds, ends ? recorder.seconds : secondsAt({ tempos }, endTick)),
    ending: ends ? 'ends' : loop && extent.ticks === undefined ? 'loops' : 'cut',
    loop,
    unexpressed: [...recorder.unexpressedThings],
    diagnostics: recorder.diagnostics.sorted(),
  };
}
