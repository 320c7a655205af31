import { hexOffset, plural } from '../../../base/numbers';
import { U16BE, U16LE } from '../../../kit/listing/codecs';
import { LIMITS } from '../../../model/limits';
import type { Codec, Opcode, Operand } from '../../../model/opcode';
import { LEAPSTER_VERSION } from './structure';

const VOICES = 7;

const pointer = (codec: Codec): Operand => ({
  name: 'track',
  codec,
  syntax: 'address',
  doc: 'The first command, counted from the start of the sequence. 0 means no track.',
});
const explainPointer = ([start]: readonly number[]): string =>
  start === 0 ? 'No track' : `A track starts at ${hexOffset(start)}`;

export const LEAPSTER: Opcode = {
  mnemonic: '.leapster',
  title: 'Leapster header',
  explain: () => 'This file holds a Leapster song',
  kind: 'header',
  layout: U16LE.write(LEAPSTER_VERSION),
  doc: 'Begins a Leapster sequence. The 2 is thought to be a version number. Text with a ".track" line can leave it out.',
};

export const TRACK_COUNT: Opcode = {
  mnemonic: '.trackcount',
  title: 'Track count',
  kind: 'header',
  layout: [{ name: 'count', codec: U16LE, range: [1, LIMITS.tracks], doc: 'How many track entries follow.' }],
  doc: 'The size of a Leapster track table. Text can leave it out: the assembler counts the ".track" lines.',
  quirks: [
    "The Leapster's own songs have 3 to 6 tracks.",
    {
      text: 'The console has five voices for any pitch and two for drums, so it cannot sound more tracks at once. Here all are heard.',
      when: ({ count }) => count > VOICES,
    },
  ],
  explain: ([count]) => `A table of ${plural(count, 'track')} follows`,
};

export const TRACK: Opcode = {
  mnemonic: '.track',
  title: 'Leapster track',
  kind: 'header',
  layout: [
    pointer(U16LE),
    {
      name: 'id',
      codec: U16BE,
      optional: true,
      doc: 'Reported to have no effect on playback. 0 if left out.',
    },
  ],
  doc: 'Lists a track of a Leapster sequence. Each track is one voice with its own clock, and all start together.',
  quirks: ['The pointer is little-endian, but the ID is big-endian.'],
  explain: explainPointer,
};

export const SLOT: Opcode = {
  mnemonic: '.slot',
  title: 'LeapPad track',
  kind: 'header',
  layout: [pointer(U16BE)],
  doc:
    'One of the six pointers that make up a LeapPad header. Each track is one voice with its own clock, and all ' +
    'start together. Slots that text leaves out at the end are empty.',
  quirks: ['Nothing else marks a LeapPad file, so tools know one by its first pointer, 00 0C.'],
  explain: explainPointer,
};
