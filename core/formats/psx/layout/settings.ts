import type { Setting } from '../../../model/format';
import { FULL, REVERB_TYPES } from './messages';

export const REVERB_SETTINGS: readonly Setting[] = [
  {
    key: 'reverbType',
    title: 'Reverb',
    doc: "Which of the library's nine reverbs the game has chosen, or 0 for none. Neither the sequence nor its bank says, but a rip may.",
    min: 0,
    max: REVERB_TYPES.length - 1,
    default: 0,
    choices: REVERB_TYPES.map((name, type) => [type, type === 0 ? 'No reverb' : name]),
  },
  {
    key: 'reverbDepth',
    title: 'Depth',
    doc: 'How loud the reverb is, until the song sets that itself.',
    min: 0,
    max: FULL,
    default: 64,
  },
  {
    key: 'reverbDelay',
    title: 'Delay',
    doc: 'The time between the repeats of reverbs 7 and 8, where 127 is 0.74 seconds. 0 leaves it at that.',
    min: 0,
    max: FULL,
    default: 0,
  },
  {
    key: 'reverbFeedback',
    title: 'Feedback',
    doc: 'The feedback of reverbs 7 and 8. 0 leaves it as the reverb has it: 127 for the echo, and none for the delay.',
    min: 0,
    max: FULL,
    default: 0,
  },
];

export const SETTINGS: readonly Setting[] = [
  {
    key: 'followLoops',
    title: 'Follow loops',
    doc: '1 obeys loop markers, as the console does. 0 plays straight through them, as most converters read a file.',
    min: 0,
    max: 1,
    default: 1,
  },
  {
    key: 'repeat',
    title: 'Repeat',
    doc: "1 starts the song again at its end, for ever, as a game can ask. It keeps its last tempo, and not its header's.",
    min: 0,
    max: 1,
    default: 0,
  },
  {
    key: 'volume',
    title: 'Song volume',
    doc: 'The volume at which the game plays the song through its bank. The level goes with its square, and busy songs clip at 127.',
    min: 0,
    max: FULL,
    default: 100,
  },
  ...REVERB_SETTINGS,
];
