import type { Setting } from '../../../model/format';

export const SAMPLE_RATE = 44_100;
export const NEUTRAL_SONG_VOLUME = 128;
/** Values of the `driver` setting. */
export const DRIVER = { guess: 0, version1: 1, version2: 2 } as const;

export const NO_PROGRAM = -1;

export const EFFECT_PROGRAM: Setting = {
  key: 'effectProgram',
  title: 'Effect program',
  doc: 'The number of the effect program that the game has loaded when the song starts, or -1 for none.',
  min: NO_PROGRAM,
  max: 15,
  default: 0,
};

export const SETTINGS: readonly Setting[] = [
  {
    key: 'songVolume',
    title: 'Song volume',
    doc: "What the game sets for the song: 128 is neutral, and each step is 0.375 dB. Only a tone bank's sound follows it.",
    min: 0,
    max: 255,
    default: NEUTRAL_SONG_VOLUME,
  },
  {
    key: 'masterVolume',
    title: 'Master volume',
    doc: "The chip's own volume, which the game sets: 15 is full, and each step is about 3 dB. The default leaves room for loud songs.",
    min: 1,
    max: 15,
    default: 13,
  },
  {
    key: 'driver',
    title: 'Driver version',
    doc: "Whose loudness formula to use: 1 for Sega's drivers 1.x, 2 for 2.x, or 0 to judge by the tone bank.",
    min: DRIVER.guess,
    max: DRIVER.version2,
    default: DRIVER.guess,
  },
  EFFECT_PROGRAM,
];
