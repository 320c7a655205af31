import type { Setting } from '../../../model/format';

export const SETTINGS: readonly Setting[] = [
  {
    key: 'tickMilliseconds',
    title: 'Tick length',
    doc:
      'Milliseconds in a tick. Files hold no tempo, and the true figure has not been measured: ' +
      'converters have used 3.75 to 4.01, and the newest uses 3.90625 (256 ticks a second).',
    min: 1,
    max: 20,
    default: 3.90625,
  },
  {
    key: 'bendRange',
    title: 'Bend range',
    doc:
      'Semitones from the centre to the lowest bend. The true range is not known: ' +
      'the newest converter uses 7, and an earlier one 8.',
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
