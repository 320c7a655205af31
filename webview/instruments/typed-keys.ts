// The computer's keyboard as a piano. Keys count by their place, so it is the same on every layout.
import { signal } from '@preact/signals';
import { clamp } from '../../core/base/numbers';
import { MIDI_MAX } from '../../core/kit/dsp/midi-units';
import { consume } from '../actions/action';
import { isTyping } from '../state/layout';
import { chosenKey, chooseKey, hearChoice, holdKey } from './choice';

const OCTAVE = 12;
/** Semitone by semitone from a C: the middle row has the white keys, and the row above it the black. */
const NOTE_CODES = 'AWSEDFTGYHUJKOLP'.split('').map((letter) => `Key${letter}`);
const OCTAVE_STEPS: Readonly<Partial<Record<string, number>>> = { KeyZ: -OCTAVE, KeyX: OCTAVE };

const lastBase = signal(-Infinity);
const releases = new Map<string, () => void>();

/** The key that A plays. It stays while the chosen key is within the letters' reach. */
export function typedBase(): number {
  const reach = chosenKey.value - lastBase.value;
  return reach >= 0 && reach < NOTE_CODES.length
    ? lastBase.value
    : chosenKey.value - (chosenKey.value % OCTAVE);
}

function release(code: string): void {
  releases.get(code)?.();
  releases.delete(code);
}

export function releaseTypedKeys(): void {
  for (const code of releases.keys()) release(code);
}

export function handleTypedKey(event: KeyboardEvent): void {
  const { code } = event;
  if (event.type === 'keyup') return release(code);
  const [semitones, step] = [NOTE_CODES.indexOf(code), OCTAVE_STEPS[code]];
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !event.shiftKey;
  if (!isPlain || isTyping() || event.target instanceof HTMLSelectElement || (semitones < 0 && !step)) return;
  consume(event);
  if (event.repeat || releases.has(code)) return;
  const base = typedBase();
  lastBase.value = base + (step ?? 0);
  if (step) {
    chooseKey(clamp(chosenKey.value + step, 0, MIDI_MAX));
    hearChoice();
  } else if (base + semitones <= MIDI_MAX) {
    releases.set(code, holdKey(base + semitones));
  }
}
