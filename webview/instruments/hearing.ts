import { effect, signal } from '@preact/signals';
import { MIDI_MAX } from '../../core/kit/dsp/midi-units';
import { LIMITS } from '../../core/model/limits';
import type { KeyPress } from '../../core/song/instruments/keyboard';
import type { AudioLink } from '../audio/audio-link';
import { linkFor } from '../state/playback';
import { shown } from '../state/song';
import { drag } from '../widgets/drag';
import { type Bank, bank } from './bank';

const PREVIEW = { id: -1, seconds: 0.6 };
const VELOCITY = 100;
/** A track that no song gives a stand-in sound of its own. */
const SPARE_TRACK = LIMITS.tracks - 1;

/** `bank`: the whole bank. `song`: whatever the song is played on. */
export type Sound = 'bank' | 'song';
type Note = Pick<KeyPress, 'patch' | 'key'> & Partial<KeyPress>;

/** The keys that are down. */
export const heldKeys = signal<readonly number[]>([]);

let loaded: { readonly bank: Bank; readonly link: AudioLink } | undefined;

function linkOf(on: Sound): AudioLink | undefined {
  const whole = bank.peek();
  const format = on === 'bank' ? whole?.format : shown.peek()?.format;
  const link = format && linkFor(format.audio.sampleRate);
  if (on === 'bank' && link && whole && (loaded?.bank !== whole || loaded.link !== link)) {
    link.send({ type: 'keys', action: 'load', format: whole.format.id, setUp: whole.setUp });
    loaded = { bank: whole, link };
  }
  return link;
}

// The first key must not wait for the worklet to start.
effect(() => {
  if (bank.value) linkOf('bank');
});

function send(on: Sound, note: Note): void {
  const press = { id: note.key, velocity: VELOCITY, track: SPARE_TRACK, ...note };
  if (note.key >= 0 && note.key <= MIDI_MAX) linkOf(on)?.send({ type: 'keys', action: 'press', on, press });
}

/** Sounds a key until the function that it returns is called. */
export function pressKey(on: Sound, note: Note): () => void {
  send(on, note);
  heldKeys.value = [...heldKeys.value, note.key];
  return () => {
    heldKeys.value = heldKeys.value.filter((key) => key !== note.key);
    linkOf(on)?.send({ type: 'keys', action: 'release', id: note.key });
  };
}

/** Sounds a key for a moment, in place of the last one that was sounded so. */
export function previewKey(on: Sound, note: Note): void {
  send(on, { ...note, ...PREVIEW });
}

/** Holds the key under the pointer until it is let go, and follows it to others. */
export function playByPointer(
  press: PointerEvent,
  keyAt: (event: PointerEvent) => number | undefined,
  start: (key: number) => () => void,
): void {
  let held: { key: number; release: () => void } | undefined;
  const moveTo = (key: number | undefined): void => {
    if (key === held?.key) return;
    held?.release();
    held = key === undefined ? undefined : { key, release: start(key) };
  };
  moveTo(keyAt(press));
  drag(
    press,
    (event) => moveTo(keyAt(event)),
    () => moveTo(undefined),
  );
}
