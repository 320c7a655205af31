import { shown } from '../state/song';
import { nextNoteOfTrack } from './actions';
import { playByPointer, pressKey } from './hearing';

/** A chip with its sounds built in has no instrument apart from its song's commands. */
export const rollKeysSound = (): boolean => shown.value?.format.banks !== undefined;

/** Plays the roll's piano keys on the instrument, and at the velocity, of the selected track's next note. */
export function playRollKeys(press: PointerEvent, pitchAt: (y: number) => number): void {
  const next = nextNoteOfTrack();
  if (!next) return;
  const [{ track, velocity }, patch] = next;
  const keyOffset = shown.value?.format.midi.keyOffset ?? 0;
  playByPointer(
    press,
    ({ clientY }) => Math.floor(pitchAt(press.offsetY + clientY - press.clientY)) - keyOffset,
    (key) => pressKey('song', { patch, key, track, velocity }),
  );
}
