import type { Setting } from '../../../model/format';

export const SETTINGS: readonly Setting[] = [
  {
    key: 'tickMilliseconds',
    title: 'Tick length',
    doc:
      "Milliseconds in a tick. Files hold no tempo. The Leapster's driver has been timed at 4 in two emulators, " +
      'and the LeapPad is very likely the same.',
    min: 1,
    max: 20,
    default: 4,
  },
  {
    key: 'bendRange',
    title: 'Bend range',
    doc:
      'Semitones from the centre to the lowest bend. The true range is not known for sure: ' +
      'the newest converter uses 7, and the one bend that has been measured fits 6 or 7.',
    min: 0,
    max: 24,
    default: 7,
  },
];

export const BEND_CENTRE = 0x80;
const BEND_RESET = 0xff;

export function bendSemitones(bend: number, range: number): number {
  return bend === BEND_RESET ? 0 : ((bend - BEND_CENTRE) * range) / BEND_CENTRE;
}
