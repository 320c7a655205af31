import { TIMBRES } from './timbres';
import type { Timbre } from './tone';

/** General MIDI's kit. */
export const DRUMS = 'drums';
/** Short, quiet drums on every key, for a part whose keys mean nothing in General MIDI. */
export const PERCUSSION = 'percussion';

export function isUnpitched(id: string | undefined): boolean {
  return id === DRUMS || id === PERCUSSION;
}

export interface PitchedSound {
  readonly id: string;
  readonly name: string;
  /** The General MIDI programs, from 0, that it stands in for. The first is the closest. */
  readonly programs: readonly number[];
  readonly timbre: Timbre;
}

function sound(name: string, timbre: Timbre, ...programs: number[]): PitchedSound {
  return { id: name.toLowerCase().replaceAll(' ', '-'), name, programs, timbre };
}

const PITCHED_SOUNDS: readonly PitchedSound[] = [
  sound('Piano', TIMBRES.piano, 0, 1, 2, 3),
  sound('Electric piano', TIMBRES.electricPiano, 4, 5),
  sound('Harpsichord', TIMBRES.harpsichord, 6, 7),
  sound('Celesta', TIMBRES.celesta, 8, 9, 10, 112),
  sound('Vibraphone', TIMBRES.vibraphone, 11),
  sound('Marimba', TIMBRES.marimba, 12, 13, 108, 115),
  sound('Bell', TIMBRES.bell, 14),
  sound('Organ', TIMBRES.organ, 16, 17, 18, 19),
  sound('Accordion', TIMBRES.accordion, 21, 20, 22, 23, 109),
  sound('Nylon guitar', TIMBRES.nylonGuitar, 24, 26, 28),
  sound('Steel guitar', TIMBRES.steelGuitar, 25, 15, 27, 31),
  sound('Overdriven guitar', TIMBRES.overdrive, 29, 30, 84),
  sound('Bass', TIMBRES.bass, 33, 32, 34, 35),
  sound('Synth bass', TIMBRES.synthBass, 38, 36, 37, 39),
  sound('Violin', TIMBRES.violin, 40, 41, 42, 43, 110),
  sound('Pizzicato', TIMBRES.pizzicato, 45),
  sound('Harp', TIMBRES.harp, 46),
  sound('Timpani', TIMBRES.timpani, 47, 116, 117, 118),
  sound('Strings', TIMBRES.strings, 48, 44, 49, 50, 51),
  sound('Choir', TIMBRES.choir, 52, 53, 54, 85, 91),
  sound('Trumpet', TIMBRES.trumpet, 56, 57, 59),
  sound('Horn', TIMBRES.horn, 60, 58),
  sound('Brass section', TIMBRES.brass, 61, 55, 62, 63),
  sound('Saxophone', TIMBRES.saxophone, 65, 64, 66, 67),
  sound('Oboe', TIMBRES.oboe, 68, 69, 70, 111),
  sound('Clarinet', TIMBRES.clarinet, 71),
  sound('Flute', TIMBRES.flute, 73, 72, 74, 77),
  sound('Ocarina', TIMBRES.ocarina, 79, 75, 76, 78),
  sound('Synth lead', TIMBRES.lead, 87, 83, 86),
  sound('Warm pad', TIMBRES.pad, 89, 90, 92, 93, 94, 95, 97, 101),
  sound('Crystal', TIMBRES.crystal, 98, 88, 96, 99, 100, 102, 103),
  sound('Koto', TIMBRES.koto, 107, 104, 105, 106),
  sound('Steel drum', TIMBRES.steelDrum, 114, 113),
  sound('Air', TIMBRES.air, 121, 119, 120, 122, 123, 124, 125, 126, 127),
  // A program that two sounds list belongs to the earlier.
  sound('Square wave', TIMBRES.square, 80),
  sound('Pulse wave', TIMBRES.quarterPulse, 80),
  sound('Thin pulse wave', TIMBRES.eighthPulse, 80),
  sound('Triangle wave', TIMBRES.triangle, 82),
  sound('Sawtooth wave', TIMBRES.sawtooth, 81),
  sound('Sine wave', TIMBRES.sine, 79),
];

/** What the user can choose for a track. */
export const STAND_IN_SOUNDS: readonly { readonly id: string; readonly name: string }[] = [
  { id: DRUMS, name: 'Drum kit' },
  { id: PERCUSSION, name: 'Light percussion' },
  ...PITCHED_SOUNDS.map(({ id, name }) => ({ id, name })),
];

const IDS_BY_PROGRAM: string[] = [];

/** The sound of a program, read as General MIDI. Programs above 127 wrap round. */
export function standInIdFor(program: number): string {
  const wrapped = program & 0x7f;
  return (IDS_BY_PROGRAM[wrapped] ??= (
    PITCHED_SOUNDS.find(({ programs }) => programs.includes(wrapped)) ?? PITCHED_SOUNDS[0]
  ).id);
}

/** The piano, for an id that names no pitched sound. */
export function pitchedSound(id: string): PitchedSound {
  return PITCHED_SOUNDS.find((candidate) => candidate.id === id) ?? PITCHED_SOUNDS[0];
}
