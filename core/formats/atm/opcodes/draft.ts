import { hex } from '../../../base/numbers';
import type { Encoding, TrackOpcode } from '../layout/encoding';
import { headerFields } from '../layout/header-fields';
import { DRAFT_TUNING } from '../layout/tuning';
import { CALL, CLASSIC_VOICES, DATA_BLOCK, repeatedCall, RESERVED, RETURN } from './classic';
import { byFirstByte, byteRange, longWait, note, wait } from './parts';

export const SHORTEST_DRAFT_LONG_WAIT = 64;
export const FEWEST_DRAFT_PLAYS = 2;

export function undefinedEffectMessage(byte: number): string {
  return `The draft never defined effect ${hex(byte, 2)} or its operands, so the track ends here.`;
}

const COMMANDS: readonly TrackOpcode[] = [
  {
    mnemonic: 'noteoff',
    title: 'Note off',
    kind: 'note',
    layout: [0x00],
    doc: 'Silences the channel until its next note.',
    quirks: [
      'The draft says only that it stops playing. It is taken as the end of a note, as in the releases.',
    ],
  },
  note(
    DRAFT_TUNING,
    'Starts a note, which lasts until the next note or note-off. Byte 1 is C1. It takes no time.',
  ),
  {
    mnemonic: 'effect',
    title: 'Undefined effect',
    kind: 'other',
    flow: 'end',
    layout: [byteRange(0x80, 0x9f)],
    doc: 'The draft keeps these bytes for effects, but never lists them. Their lengths are unknown, so nothing after one can be read, and its channel stops.',
    check: ([byte]) => ['error', undefinedEffectMessage(byte)],
  },
  wait(0x9f, 64),
  longWait(0xe0, SHORTEST_DRAFT_LONG_WAIT),
  RESERVED,
  CALL,
  {
    ...repeatedCall(FEWEST_DRAFT_PLAYS),
    quirks: ['The draft misprints its number as 252, that of the plain call.'],
  },
  { ...RETURN, doc: `${RETURN.doc} With no call open, the channel stops.` },
  { ...DATA_BLOCK, quirks: ['The draft gives the length no type. It is read as the releases read it.'] },
];

export const DRAFT: Encoding = {
  fields: headerFields('track', 'file'),
  shape: { typed: false, table: true, entries: true },
  voices: CLASSIC_VOICES,
  commands: COMMANDS,
  opcodeAt: byFirstByte(COMMANDS),
};
