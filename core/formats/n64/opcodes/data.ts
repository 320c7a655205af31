// What lies between the scripts, and the directives that say which of them a stretch of text is.
import { hex } from '../../../base/numbers';
import { showSeconds } from '../../../kit/listing/music-terms';
import type { Opcode } from '../../../model/opcode';
import { ENVELOPE_RATE, FULL_LEVEL } from '../layout/laws';
import { address, byte, signedWord, word } from './operands';

const opener = (section: string, title: string, what: string): Opcode => ({
  mnemonic: `.${section}`,
  title,
  kind: 'header',
  layout: [],
  opens: section,
  doc: `Says that the lines below are ${what}. A name after it is a label. It takes no bytes.`,
});

export const OPENERS: readonly Opcode[] = [
  opener(
    'sequence',
    'Sequence script',
    'the sequence script, which starts at the file’s first byte and starts the channels',
  ),
  opener(
    'channel',
    'Channel script',
    'a channel script, which sets the instrument, volume and pan and starts up to four layers',
  ),
  opener('layer', 'Layer script', 'a layer script, which plays one note at a time'),
  opener('table', 'Table', 'a table of places, from which Q picks one'),
  opener('array', 'Array', 'numbers that a command reads'),
  opener('envelope', 'Envelope', 'the points of an envelope'),
];

export const ENTRY: Opcode = {
  mnemonic: 'entry',
  section: 'table',
  title: 'Table entry',
  kind: 'flow',
  layout: [address('place', 'A script, or another table.')],
  doc: 'One place in a table. The file does not say how long a table is, so the list ends it where something else starts.',
  // The decoder gives the entry's index as a second effective value.
  explain: (values) => (values.length > 1 ? `Chosen when Q is ${values[1]}` : 'One choice of the table'),
};

export const BYTE: Opcode = {
  mnemonic: 'byte',
  section: 'array',
  title: 'Array byte',
  kind: 'data',
  layout: [byte('value', 'What the command reads.')],
  doc: 'One byte of an array that a command reads.',
  explain: ([value]) => String(value),
};

export const HALF: Opcode = {
  mnemonic: 'half',
  section: 'array',
  title: 'Array number',
  kind: 'data',
  layout: [word('value', 'What the command reads.', { syntax: 'hex' })],
  doc: 'One 16-bit number of an array that a command reads.',
  explain: ([value]) => String(value),
};

const envelopePart = (
  mnemonic: string,
  title: string,
  layout: Opcode['layout'],
  doc: string,
  explain: Opcode['explain'],
): Opcode => ({ mnemonic, section: 'envelope', title, kind: 'data', layout, doc, explain });
const IGNORED = word('unused', 'Ignored. Text can leave it out.', { optional: true });

export const POINT = envelopePart(
  'point',
  'Envelope point',
  [
    signedWord('time', 'In 240ths of a second.', { range: [1, 0x7fff] }),
    signedWord('level', '32767 is full level.'),
  ],
  'Moves the note’s level in a straight line. It starts from silence.',
  ([time, level]) =>
    `Reach ${Math.round((100 * level) / FULL_LEVEL)}% in ${showSeconds(time / ENVELOPE_RATE)}`,
);

/** The index of each is its time, negated. */
export const ENVELOPE_ENDS: readonly Opcode[] = [
  envelopePart(
    'disable',
    'End the note',
    [0x00, 0x00, IGNORED],
    'Silences the note, even if it is held.',
    () => 'The note ends here',
  ),
  envelopePart(
    'hang',
    'Hold',
    [0xff, 0xff, IGNORED],
    'Keeps the level until the note is released.',
    () => 'Keep this level until the release',
  ),
  envelopePart(
    'goto',
    'Go to a point',
    [0xff, 0xfe, word('point', 'Counted from 0.')],
    'Goes on from another point of the envelope.',
    ([point]) => `Go on from point ${point}`,
  ),
  envelopePart(
    'restart',
    'Start again',
    [0xff, 0xfd, IGNORED],
    'Goes back to the envelope’s first point.',
    () => 'Go on from the first point',
  ),
];

export const UNDEFINED: Omit<Opcode, 'id' | 'section'> = {
  mnemonic: 'undefined',
  title: 'Undefined command',
  kind: 'other',
  layout: [byte('byte', 'The byte as it is stored.', { syntax: 'hex' })],
  doc: 'A byte that is no command at this level. The driver skips it. It mostly means that a script has run into data.',
  explain: ([value]) => `${hex(value, 2)} is skipped`,
};
