import { clamp } from '../../core/base/numbers';
import { NEVER } from '../../core/model/listing';
import { secondsAt } from '../../core/kit/sequencing/time';
import { pickedNote } from '../state/notes';
import { notify } from '../state/notice';
import {
  looping,
  passage,
  pause,
  play,
  playing,
  position,
  seek,
  setPassage,
  speed,
  SPEEDS,
  stop,
  toggleLoop,
  volume,
} from '../state/playback';
import { cursorRow } from '../state/selection';
import { shown } from '../state/song';
import { auditionsSongs } from '../state/song-list';
import { follows } from '../state/sounding';
import type { Action } from './action';

const SEEK_STEP_SECONDS = 5;
const VOLUME_STEP = 0.05;

function playOrPause(): void {
  auditionsSongs.value = !playing.value;
  if (playing.value) pause();
  else play();
}

function playFromCommand(): void {
  const row = cursorRow.value;
  if (!row || !shown.value) return;
  const picked = pickedNote.value?.note.command === row.offset ? pickedNote.value : undefined;
  if (!picked && row.tick === NEVER) {
    notify('info', 'This song never runs that row, so there is no place to play from.');
    return;
  }
  seek(picked?.start ?? secondsAt(shown.value.performance, row.tick));
  play();
}

function stepSpeed(step: number): void {
  speed.value = SPEEDS[clamp(SPEEDS.indexOf(speed.value) + step, 0, SPEEDS.length - 1)];
}

function stepVolume(step: number): void {
  volume.value = clamp(volume.value + step, 0, 1);
}

export const PLAYBACK = {
  playPause: { title: 'Play or pause', keys: ['Space'], icon: 'play', run: playOrPause },
  stop: {
    title: 'Stop',
    keys: ['0'],
    icon: 'debug-stop',
    run() {
      auditionsSongs.value = false;
      stop();
    },
  },
  playFromCommand: {
    title: 'Play from the selected command',
    keys: ['Shift+Space'],
    icon: 'debug-continue',
    enabled: () => cursorRow.value !== undefined,
    run: playFromCommand,
  },
  loop: { title: 'Loop', keys: ['L'], icon: 'sync', checked: () => looping.value, run: toggleLoop },
  back: { title: 'Back 5 seconds', keys: [','], run: () => seek(position.value - SEEK_STEP_SECONDS) },
  forward: { title: 'Forward 5 seconds', keys: ['.'], run: () => seek(position.value + SEEK_STEP_SECONDS) },
  slower: { title: 'Slower', keys: ['<'], run: () => stepSpeed(-1) },
  faster: { title: 'Faster', keys: ['>'], run: () => stepSpeed(1) },
  quieter: { title: 'Quieter', keys: ['V'], run: () => stepVolume(-VOLUME_STEP) },
  louder: { title: 'Louder', keys: ['Shift+V'], run: () => stepVolume(VOLUME_STEP) },
  follow: {
    title: 'Scroll with the playhead',
    keys: ['F'],
    icon: 'target',
    checked: () => follows.value,
    run: () => (follows.value = !follows.value),
  },
  passageStart: {
    title: 'Start a looped passage here',
    keys: ['['],
    run: () => setPassage(position.value, passage.value?.end ?? Infinity),
  },
  passageEnd: {
    title: 'End a looped passage here',
    keys: [']'],
    run: () => setPassage(passage.value?.start ?? 0, position.value),
  },
  clearPassage: {
    title: 'Clear the looped passage',
    keys: ['\\'],
    icon: 'close',
    enabled: () => passage.value !== undefined,
    run: () => (passage.value = undefined),
  },
} satisfies Record<string, Action>;
