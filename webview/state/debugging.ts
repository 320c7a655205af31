import { batch, signal } from '@preact/signals';
import type { BreakpointMark, DebugEvent, DebugView } from '../../core/protocol/debug';
import type { PlayerStatus } from '../../core/song/playback/player';
import { tellHost } from '../host';
import { notes, pickedNote } from './notes';
import {
  audition,
  type Driver,
  driver,
  giveBack,
  halt,
  live,
  playing,
  playUntil,
  position,
} from './playback';
import { revealed, showRowAt } from './selection';
import { shown } from './song';
import { chosenTrack } from './tracks';

const REPORT_SECONDS = 0.1;
/** Longer than a key's repeat, so that a held key or a drag asks for one thing and not for hundreds. */
const SETTLE_MS = 60;

type Stop = Extract<DebugView, { mode: 'stopped' }>;

export const breakpoints = signal<ReadonlyMap<number, BreakpointMark>>(new Map());
export const debugStop = signal<Stop | undefined>(undefined);

let running: (Extract<DebugView, { mode: 'running' }> & { reported: number }) | undefined;
let soundTimer: number | undefined;
let pendingSeek: { seconds: number; timer: number } | undefined;

export function tellDebugger(event: DebugEvent): void {
  if (pendingSeek) {
    const { seconds, timer } = pendingSeek;
    pendingSeek = undefined;
    window.clearTimeout(timer);
    if (event.type !== 'seek') tellDebugger({ type: 'seek', seconds });
  }
  tellHost({ type: 'debug', event });
}

/** The transport moves the debugger, so that there is still one playhead. */
const DEBUGGER: Driver = {
  play: () => tellDebugger({ type: 'play' }),
  pause: () => tellDebugger({ type: 'pause' }),
  seek(seconds) {
    window.clearTimeout(pendingSeek?.timer);
    pendingSeek = {
      seconds,
      timer: window.setTimeout(() => tellDebugger({ type: 'seek', seconds }), SETTLE_MS),
    };
  },
  hear(status: PlayerStatus) {
    if (!running) return;
    const seconds = status.playing ? status.elapsed : running.until;
    if (status.playing ? seconds < running.reported + REPORT_SECONDS : seconds === running.reported) return;
    running.reported = seconds;
    tellHost({ type: 'debug', event: { type: 'heard', run: running.run, seconds } });
  },
};

/** The roll has only the first pass. */
function withinFirstPass(seconds: number): number {
  const { seconds: length = 0, loopStart } = shown.value?.timeline ?? {};
  // The trace counts whole samples, and so can fall a little short of the end.
  const slack = 0.006;
  if (loopStart === undefined || seconds + slack < length) return Math.min(seconds, length);
  return loopStart + Math.max(0, ((seconds + slack - loopStart) % (length - loopStart)) - slack);
}

function showStop(stop: Stop): void {
  const { offset, track, tracks, variables, sound } = stop;
  const seconds = withinFirstPass(stop.seconds);
  halt();
  batch(() => {
    debugStop.value = stop;
    position.value = seconds;
    // The command that the track ran before would be lit too, and look like a second stop.
    const levelled = tracks.map((state) => ({
      ...state,
      level: 0,
      command: state.track === track ? offset : state.command,
    }));
    live.value = {
      seconds,
      elapsed: stop.seconds,
      playing: false,
      active: false,
      tracks: levelled,
      variables,
    };
    if (!stop.reveals) return;
    showRowAt(offset);
    revealed.value = { offset, place: 'ahead' };
    if (track >= 0) chosenTrack.value = track;
    pickedNote.value = notes.value
      .between(seconds, seconds + REPORT_SECONDS)
      .findLast(({ note }) => note.command === offset && note.track === track);
  });
  if (!sound) return;
  window.clearTimeout(soundTimer);
  soundTimer = window.setTimeout(() => audition(sound.track, sound), SETTLE_MS);
}

export function receiveDebugView(view: DebugView | undefined): void {
  const from = view?.mode === 'running' && view.run !== running?.run ? view.from : undefined;
  running = view?.mode === 'running' ? { ...view, reported: -Infinity } : undefined;
  if (view) driver.value = DEBUGGER;
  if (view?.mode === 'stopped') return showStop(view);
  debugStop.value = undefined;
  if (!view) return giveBack();
  playUntil(view.until, from);
  // With no sound there is no clock to go by.
  if (!playing.value) DEBUGGER.pause();
}

export function receiveBreakpoints(marks: readonly BreakpointMark[]): void {
  breakpoints.value = new Map(marks.map((mark) => [mark.offset, mark]));
}

/** The class of the row and the bytes at which the debugger stands. */
export function stopClass(offset: number): string | false {
  return debugStop.value?.offset === offset && `stopped stopped-${debugStop.value.role}`;
}
