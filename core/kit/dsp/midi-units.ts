import { clamp } from '../../base/numbers';
import type { Controller } from '../../model/engine';
import type { MidiMapping } from '../../model/format';

export const MIDI_MAX = 127;
export const WHEEL_CENTRE = 8192;

/** The controllers that are one MIDI control change each. */
export const CONTROL_NUMBERS = { modulation: 1, volume: 7, pan: 10, expression: 11, damper: 64 } as const;
export const BANK_SELECT = 0;

export type Level = keyof typeof CONTROL_NUMBERS | Extract<Controller, 'mainVolume'> | 'velocity';

/** A value in the format's own units as a whole number from 0 to 127. */
export function midiLevel(mapping: MidiMapping, what: Level, value: number): number {
  if (what === 'damper') return value > 0 ? MIDI_MAX : 0;
  return clamp(Math.round(mapping.scale?.(what, value) ?? value), 0, MIDI_MAX);
}

/** The MIDI note that a key sounds at, moved by whole octaves if that is outside 0-127. */
export function midiKey(mapping: MidiMapping, key: number): number {
  const heard = Math.round(key + mapping.keyOffset);
  return heard + 12 * (Math.ceil(Math.max(0, -heard) / 12) - Math.ceil(Math.max(0, heard - MIDI_MAX) / 12));
}

/** A program above 127 goes into the following banks. */
export function midiPatch(bank: number, program: number): { bank: number; program: number } {
  return { bank: clamp(bank + (program >> 7), 0, MIDI_MAX), program: program & MIDI_MAX };
}

/** The pitch wheel's distance from its centre. */
export function wheelOffset(semitones: number, range: number): number {
  return range > 0
    ? clamp(Math.round((semitones / range) * WHEEL_CENTRE), -WHEEL_CENTRE, WHEEL_CENTRE - 1)
    : 0;
}

/** The control changes that set the bend range: RPN 0, its value, then the null RPN that closes it. */
export function bendRangeControls(semitones: number): [controller: number, value: number][] {
  return [
    [101, 0],
    [100, 0],
    [6, semitones],
    [38, 0],
    [101, MIDI_MAX],
    [100, MIDI_MAX],
  ];
}

/** General MIDI's curve for velocity, volume and expression. */
export function gainOf(level: number): number {
  return (level / MIDI_MAX) ** 2;
}
