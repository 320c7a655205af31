import { hexOffset, plural } from '../../../base/numbers';
import { U16BE, U32BE, unstored } from '../../../kit/listing/codecs';
import { showDuration, showMicrosecondsPerQuarter } from '../../../kit/listing/music-terms';
import type { Opcode, Operand } from '../../../model/opcode';
import { MOST_SONGS, RESOLUTIONS, TEMPO_ENTRY_BYTES, tempoIndexAt, TEMPOS } from '../layout/structure';

const DERIVED = 'Text can leave it out: the assembler works it out.';

function field(
  mnemonic: string,
  title: string,
  operand: Operand,
  doc: string,
  more?: Partial<Opcode>,
): Opcode {
  return { mnemonic, title, kind: 'header', layout: [operand], doc, ...more };
}

export const SONG_COUNT = field(
  '.songcount',
  'Song count',
  { name: 'count', codec: U16BE, range: [1, MOST_SONGS], doc: 'How many song pointers follow.' },
  `Begins a bank of songs. ${DERIVED}`,
  { explain: ([count]) => `Bank of ${plural(count, 'song')}` },
);

export const SONG_POINTER = field(
  '.song',
  'Song pointer',
  { name: 'song', codec: U32BE, syntax: 'address', doc: "The song's header, from the start of the bank." },
  'Lists a song in the bank. Games ask for songs by their place in this list, from 0. ' +
    'Text without any gives a bare song, which the driver cannot play until it is put in a bank.',
  {
    quirks: ['Songs must start at even offsets, so the assembler pads before each.'],
    explain: ([offset]) => `A song starts at ${hexOffset(offset)}`,
  },
);

export const RESOLUTION = field(
  '.resolution',
  'Resolution',
  { name: 'ticks', codec: U16BE, range: RESOLUTIONS, doc: 'Ticks in a quarter note.' },
  'Begins a song, and says how fine its ticks are. Most songs have 480 or 384.',
  { explain: ([ticks]) => `${plural(ticks, 'tick')} a quarter note` },
);

export const TEMPO_COUNT = field(
  '.tempocount',
  'Tempo count',
  { name: 'count', codec: U16BE, doc: 'How many tempo entries there are.' },
  `The size of the tempo list. ${DERIVED}`,
  {
    quirks: ['The driver ignores it: the list runs up to the first event.'],
    explain: ([count]) => plural(count, 'tempo entry', 'tempo entries'),
  },
);

export const EVENT_START = field(
  '.eventstart',
  'Start of the events',
  {
    name: 'events',
    codec: U16BE,
    syntax: 'address',
    doc: 'From the start of the song: 8, and 8 a tempo entry.',
  },
  `Where the tempo list ends and the events begin. ${DERIVED}`,
  { explain: ([offset]) => `The events start ${plural(offset, 'byte')} into the song` },
);

export const TEMPO_LOOP = field(
  '.tempoloop',
  'Tempo loop',
  {
    name: 'entry',
    codec: U16BE,
    syntax: 'address',
    doc: 'A tempo entry, from the start of the song, or 0 for none. In text, a label before its ".tempo".',
  },
  'Where the tempo list resumes when it runs out. Left out of text, it is the entry at the start of the loop, ' +
    'or the first if the song has no loop.',
  {
    quirks: ['It does not tell whether the song loops: only the loop markers do.'],
    explain: ([offset]) =>
      offset < TEMPO_ENTRY_BYTES
        ? 'The last tempo stays'
        : `The tempo list resumes at entry ${tempoIndexAt(offset)}`,
  },
);

export const TEMPO_LENGTH = field(
  '.tempolength',
  'Tempo length',
  { name: 'length', codec: U32BE, unit: 'ticks', doc: 'May be 0.', show: showDuration },
  'The first half of a tempo entry: how long the tempo after it lasts. The lengths add up to the end of the loop ' +
    `or of the last note. ${DERIVED}`,
  { kind: 'tempo', explain: ([ticks], context) => `The next tempo lasts ${showDuration(ticks, context)}` },
);

export const TEMPO = field(
  '.tempo',
  'Tempo',
  {
    name: 'tempo',
    codec: U32BE,
    range: TEMPOS,
    unit: 'µs a quarter note',
    doc: '60000000 divided by the beats a minute. The driver takes 40 to 300 BPM.',
    show: showMicrosecondsPerQuarter,
  },
  'The second half of a tempo entry. In text it stands among the events, and takes effect with the event above it; ' +
    "the assembler gathers the song's tempos into its header. The first holds from the start.",
  { kind: 'tempo' },
);

export const TEMPO_DELAY = field(
  '.tempodelay',
  'Tempo delay',
  { name: 'delay', codec: unstored(0, U32BE.max), unit: 'ticks', doc: 'Counted from the event above.' },
  'Only in text. Makes the ".tempo" on the next line take effect later, for a change that falls between two events.',
  { kind: 'tempo' },
);

export const TEMPO_OVERHANG = field(
  '.tempooverhang',
  'Tempo overhang',
  {
    name: 'overhang',
    codec: unstored(-U32BE.max, U32BE.max),
    unit: 'ticks',
    doc: 'Negative if the list is the shorter.',
  },
  'Only in text. Says by how much the tempo list outlasts the song, in a file where the two do not end together.',
);
