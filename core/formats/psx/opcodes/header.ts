import { plural } from '../../../base/numbers';
import { U16BE, U24BE, U32BE, U8, unstored } from '../../../kit/listing/codecs';
import { showMicrosecondsPerQuarter } from '../../../kit/listing/music-terms';
import type { Opcode, Operand } from '../../../model/opcode';
import { DEFAULT_RESOLUTION, SEP_VERSION, SEQ_VERSION } from '../layout/structure';

function field(
  mnemonic: string,
  title: string,
  layout: Operand[],
  doc: string,
  more?: Partial<Opcode>,
): Opcode {
  return { mnemonic, title, kind: 'header', layout, doc, ...more };
}

export const TEMPO_OPERAND: Operand = {
  name: 'tempo',
  codec: U24BE,
  range: [1, U24BE.max],
  unit: 'µs a quarter note',
  doc: '60000000 divided by the beats a minute.',
  show: showMicrosecondsPerQuarter,
};

export const MAGIC = field(
  '.magic',
  'Signature',
  [
    {
      name: 'magic',
      codec: U32BE,
      syntax: 'text',
      doc: '"pQES" or "SEQp". The first, if text leaves it out.',
    },
  ],
  'Begins every SEQ and SEP file. The two spellings are one word in either byte order, and nothing else differs.',
  {
    quirks: ["The console's library takes both, but common converters look only for pQES."],
    explain: () => 'This file holds PlayStation music',
  },
);

export const VERSION = field(
  '.version',
  'SEQ version',
  [
    {
      name: 'version',
      codec: U32BE,
      range: [SEQ_VERSION, SEQ_VERSION],
      doc: 'Always 1. Text can leave it out.',
    },
  ],
  'Marks a SEQ file: one song, whose events run to its end event with no size stored.',
  { explain: ([version]) => `SEQ, version ${version}` },
);

export const SEP_FILE_VERSION = field(
  '.sepversion',
  'SEP version',
  [
    {
      name: 'version',
      codec: U16BE,
      range: [SEP_VERSION, SEP_VERSION],
      doc: 'Always 0. Text can leave it out.',
    },
  ],
  'Marks a SEP file: several songs back to back, each with its own header. Nothing says how many there are.',
  { explain: ([version]) => `SEP, version ${version}` },
);

export const SONG = field(
  '.song',
  'Song number',
  [{ name: 'number', codec: U16BE, doc: 'Songs are numbered in order, from 0.' }],
  'Begins a song of a SEP file. Text with any of these lines assembles to a SEP, and text without to a SEQ.',
  {
    quirks: [
      'Some tools write a SEQ with a size field. It has the bytes of a SEP whose only song is number 1.',
    ],
    explain: ([number]) => `Song ${number}`,
  },
);

export const RESOLUTION = field(
  '.resolution',
  'Resolution',
  [{ name: 'ticks', codec: U16BE, range: [1, U16BE.max], doc: 'Ticks in a quarter note.' }],
  `Says how fine the song's ticks are. Text that leaves it out gets ${DEFAULT_RESOLUTION}.`,
  { explain: ([ticks]) => `${plural(ticks, 'tick')} a quarter note` },
);

export const FIRST_TEMPO = field(
  '.tempo',
  'Starting tempo',
  [TEMPO_OPERAND],
  'The tempo until the first tempo event. Text that leaves it out gets 120 BPM.',
  { quirks: ['It can be absurd in a song that sets its real tempo with an event.'] },
);

export const TIME_SIGNATURE = field(
  '.timesignature',
  'Time signature',
  [
    { name: 'beats', codec: U8, doc: 'Beats in a bar.' },
    { name: 'unit', codec: U8, doc: 'The beat as a power of two: 2 is a quarter note, 3 an eighth.' },
  ],
  'Only says how bars are counted: the console ignores it. Text that leaves it out gets 4/4.',
  { explain: ([beats, unit]) => (unit <= 8 ? `${beats}/${2 ** unit} time` : 'No usable time signature') },
);

export const SIZE = field(
  '.size',
  'Size of the events',
  [
    {
      name: 'size',
      codec: U32BE,
      unit: 'bytes',
      doc: 'With the end event. The next song starts right after.',
    },
  ],
  "The length of a SEP song's events. Text can leave it out: the assembler works it out.",
  { explain: ([size]) => `${plural(size, 'byte')} of events` },
);

export const END_SONG = field(
  '.endsong',
  'End of the songs',
  [],
  "Only in text. The bytes below it trail the last song of a SEP, and are not counted in that song's size.",
);

export const RUNNING_STATUS = field(
  '.runningstatus',
  'Running status',
  [{ name: 'on', codec: unstored(0, 1), doc: '0 stores every status byte; 1, the default, omits repeats.' }],
  'Only in text. Says whether the events of this song leave out a status byte that is the same as the last.',
);

export const NEXT_STATUS = field(
  '.status',
  'Status byte of the next event',
  [
    {
      name: 'stored',
      codec: unstored(0, 1),
      doc: '1 stores it. 0 leaves it out, if that keeps the meaning.',
    },
  ],
  'Only in text. Makes an exception to running status for one event, so that a file comes back byte for byte.',
  { kind: 'other' },
);

export const HEADER_FIELDS = [
  ...[MAGIC, VERSION, SEP_FILE_VERSION, SONG, RESOLUTION, FIRST_TEMPO, TIME_SIGNATURE, SIZE],
  ...[END_SONG, RUNNING_STATUS, NEXT_STATUS],
];
