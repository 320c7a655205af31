import type { Setting } from '../../../model/format';

/** What an SDAT says of each song. A loose sequence has the defaults. */
export const PLAY_SETTINGS: readonly Setting[] = [
  {
    key: 'volume',
    title: 'Song volume',
    doc: 'Scales the amplitude of the whole song in proportion.',
    min: 0,
    max: 127,
    default: 127,
  },
  {
    key: 'channelPriority',
    title: 'Channel priority',
    doc: "Added to each track's priority when notes compete for the 16 channels.",
    min: 0,
    max: 255,
    default: 64,
  },
  {
    key: 'channelMask',
    title: 'Channel mask',
    doc: 'The hardware channels that the song may use, one bit each. 0 allows all.',
    min: 0,
    max: 0xffff,
    default: 0,
  },
];
