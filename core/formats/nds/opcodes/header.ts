import { hexOffset, plural } from '../../../base/numbers';
import { U16LE, U32BE, U32LE, U8 } from '../../../kit/listing/codecs';
import type { Codec, Opcode, Operand } from '../../../model/opcode';
import { BLOCK_START, type Magic } from '../layout/file-layout';
import { showLevel } from './operands';

/** A field whose value follows from the rest of the file. */
export interface HeaderField {
  readonly opcode: Opcode;
  readonly expected: (fileSize: number) => number;
}

const textValue = (text: string): number =>
  U32BE.read(
    Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
    0,
  );
const showVersion = (version: number): string => `${version >> 8}.${version & 0xff}`;
const showBytes = (size: number): string => plural(size, 'byte');

function field(
  mnemonic: string,
  title: string,
  codec: Codec,
  doc: string,
  explain: (value: number) => string,
  more: Partial<Operand> = {},
): Opcode {
  const operand: Operand = { name: 'value', codec, doc: 'Assembly text may leave this line out.', ...more };
  return { mnemonic, title, kind: 'header', layout: [operand], doc, explain: ([value]) => explain(value) };
}

function sizeField(mnemonic: string, title: string, subject: string, doc: string): Opcode {
  const explain = (size: number): string => `${subject} takes ${showBytes(size)}`;
  const opcode = field(mnemonic, title, U32LE, doc, explain, {
    name: 'size',
    unit: 'bytes',
    show: showBytes,
  });
  return { ...opcode, quirks: ['The driver never reads it, so a file in which it is wrong still plays.'] };
}

const MAGIC_MEANINGS = new Map([
  [textValue('SSEQ'), 'This file holds one DS sequence'],
  [textValue('SSAR'), 'This file holds many short DS sequences'],
]);

const MAGIC = field(
  '.magic',
  'Magic',
  U32BE,
  'SSEQ for one sequence, or SSAR for an archive of short ones.',
  (magic) => MAGIC_MEANINGS.get(magic) ?? 'Not the mark of a DS sequence',
  { syntax: 'text' },
);
export const FILE_SIZE = sizeField(
  '.file_size',
  'File size',
  'The whole file',
  'The length of the whole file.',
);
export const BLOCK_SIZE = sizeField(
  '.block_size',
  'Block size',
  'The rest of the file, from DATA on,',
  'The length of the DATA block: the file without its first 16 bytes.',
);

const AFTER_MAGIC: readonly HeaderField[] = [
  {
    opcode: field(
      '.byte_order',
      'Byte order',
      U16LE,
      'Always FF FE: numbers are little-endian.',
      (mark) => (mark === 0xfeff ? 'Numbers are stored low byte first' : 'Not the usual FF FE'),
      {
        syntax: 'hex',
      },
    ),
    expected: () => 0xfeff,
  },
  {
    opcode: field(
      '.version',
      'Version',
      U16LE,
      'The version of the file format, 1.0 in all known files.',
      (version) => `Laid out as version ${showVersion(version)} of the format`,
      {
        syntax: 'hex',
        show: showVersion,
      },
    ),
    expected: () => 0x0100,
  },
  { opcode: FILE_SIZE, expected: (fileSize) => fileSize },
  {
    opcode: field(
      '.header_size',
      'Header size',
      U16LE,
      'The length of the header before the first block: 16.',
      (size) => `The block starts ${showBytes(size)} in`,
      { show: showBytes },
    ),
    expected: () => BLOCK_START,
  },
  {
    opcode: field(
      '.block_count',
      'Block count',
      U16LE,
      'The number of blocks: 1.',
      (count) => `The file has ${plural(count, 'block')}`,
    ),
    expected: () => 1,
  },
  {
    opcode: field(
      '.block',
      'Block name',
      U32BE,
      'DATA, the name of the only block.',
      () => 'The block with the music starts here',
      { syntax: 'text' },
    ),
    expected: () => textValue('DATA'),
  },
  { opcode: BLOCK_SIZE, expected: (fileSize) => fileSize - BLOCK_START },
];

/** The fields that every DS sound file starts with, in order. */
export function commonFields(magic: Magic): HeaderField[] {
  return [{ opcode: MAGIC, expected: () => textValue(magic) }, ...AFTER_MAGIC];
}

export const COMMANDS_POINTER = field(
  '.commands',
  'Start of the commands',
  U32LE,
  'Where the commands begin in the file, usually right after the header. The targets of jumps, calls and tracks count from there.',
  (offset) => `Jumps and calls count from ${hexOffset(offset)}`,
  { name: 'offset', syntax: 'address' },
);

export const ENTRY_COUNT = field(
  '.entry_count',
  'Entry count',
  U32LE,
  'The number of entries that follow, unused ones included.',
  (count) => `A table of ${plural(count, 'sequence')} follows`,
);

const setting = (name: string, codec: Codec, doc: string, more: Partial<Operand> = {}): Operand => ({
  name,
  codec,
  doc,
  optional: true,
  ...more,
});

const PLAY_SETTINGS: readonly Operand[] = [
  setting('bank', U16LE, 'The number of its bank in the SDAT.'),
  setting('volume', U8, 'Scales the amplitude in proportion. 127 if left out.', {
    range: [0, 127],
    show: (volume) => showLevel(Math.sqrt(volume * 127)),
  }),
  setting(
    'channel priority',
    U8,
    "Added to each track's priority when notes compete for channels. 64 if left out.",
  ),
  setting('player priority', U8, "Decides which of a game's competing sequences may run. 64 if left out."),
  setting('player', U8, 'The number of its player in the SDAT, which says what channels it may use.'),
  setting('spare', U16LE, 'Not used.'),
];

export const ENTRY: Opcode = {
  mnemonic: '.entry',
  title: 'Entry',
  kind: 'header',
  layout: [
    {
      name: 'start',
      codec: U32LE,
      syntax: 'address',
      doc: 'Its first command. Stored as an offset from the start of the commands.',
    },
    ...PLAY_SETTINGS,
  ],
  doc: 'One sequence of the archive, and how the game plays it. Entries are numbered from 0 in order, and may share commands.',
  explain: ([, bank, volume, priority]) => `Bank ${bank}, volume ${volume}, channel priority ${priority}`,
};

export const UNUSED_ENTRY: Opcode = {
  mnemonic: '.unused_entry',
  title: 'Unused entry',
  explain: () => 'No sequence has this number',
  kind: 'header',
  layout: [
    0xff,
    0xff,
    0xff,
    0xff,
    ...PLAY_SETTINGS.map(({ name, codec }) => setting(name, codec, 'Not used. 0 if left out.')),
  ],
  doc: 'A number that has no sequence. It keeps the numbers of later entries as they are.',
};

/** Only in text. */
export const UNPADDED: Opcode = {
  mnemonic: '.unpadded',
  title: 'No padding',
  kind: 'header',
  layout: [],
  doc: 'Ends the file at its last byte. Without this line, zeros pad it to a multiple of 4 bytes.',
};
