import { plural } from '../../../base/numbers';
import { U16LE, U8 } from '../../../kit/listing/codecs';
import type { Opcode, Operand } from '../../../model/opcode';

export const SCORE_TYPE = { minimal: 0, mono: 2, full: 3 } as const;

const SCORE_TYPE_NAMES = new Map<number, string>([
  [SCORE_TYPE.minimal, 'a sound effect of one pattern'],
  [SCORE_TYPE.mono, 'a sound effect with a pattern table'],
  [SCORE_TYPE.full, 'a song of four channels'],
]);

export interface HeaderFields {
  /** What the library calls a stretch of commands. */
  readonly noun: 'track' | 'pattern';
  /** What the table's addresses count from. */
  readonly origin: 'commands' | 'file';
  readonly type: Opcode;
  readonly count: Opcode;
  readonly address: Opcode;
  readonly channelCount: Opcode;
  readonly entries: Opcode;
}

/** The number of a track, which assembly text gives as a label. */
export function trackOperand(name: string, doc: string): Operand {
  return { name, codec: U8, syntax: 'address', doc, show: (number) => `number ${number}` };
}

const TYPE: Opcode = {
  mnemonic: '.score',
  title: 'Score type',
  kind: 'header',
  layout: [
    {
      name: 'type',
      codec: U8,
      range: [0, 3],
      doc: '0: one pattern follows at once. 2: a pattern table follows. 3: a table and the channels follow.',
      show: (type) => SCORE_TYPE_NAMES.get(type) ?? 'unknown',
    },
  ],
  doc:
    'Says which parts the header has. Types 0 and 2 are sound effects, which play pattern 0 on one channel ' +
    'and never loop. Assembly text may leave it out.',
};

const CHANNEL_COUNT_FIELD: Opcode = {
  mnemonic: '.channelcount',
  title: 'Channel count',
  explain: () => 'Not read: four channels always play',
  kind: 'header',
  layout: [{ name: 'count', codec: U8, doc: 'Always 4.', show: (count) => plural(count, 'channel') }],
  doc: 'The player passes over this byte and always starts four channels. Assembly text may leave it out.',
};

export function headerFields(noun: HeaderFields['noun'], origin: HeaderFields['origin']): HeaderFields {
  const title = noun === 'track' ? 'Track' : 'Pattern';
  const from = origin === 'file' ? 'the start of the array' : 'the first byte after the header';
  return {
    noun,
    origin,
    type: TYPE,
    channelCount: CHANNEL_COUNT_FIELD,
    count: {
      mnemonic: '.count',
      title: `${title} count`,
      explain: ([count]) => `A table of ${plural(count, noun)} follows`,
      kind: 'header',
      layout: [{ name: 'count', codec: U8, doc: 'The length of the table.', show: (n) => plural(n, noun) }],
      doc: `How many ${noun} addresses follow. Assembly text leaves it out.`,
    },
    address: {
      mnemonic: `.${noun}`,
      title: `${title} address`,
      explain: ([address]) =>
        `Starts ${plural(address, 'byte')} into the ${origin === 'file' ? 'array' : 'commands'}`,
      kind: 'header',
      layout: [{ name: 'address', codec: U16LE, syntax: 'address', doc: `Counted from ${from}.` }],
      doc:
        `Where a ${noun} starts. ${title}s are numbered from 0 in the order of these entries, and any ` +
        `channel may run any of them. In assembly text, a label that is used as a ${noun} and has no entry ` +
        'gets one after the others, in the order of the text.',
      quirks: [`The player checks nothing: with a stale address it starts in the middle of another ${noun}.`],
    },
    entries: {
      mnemonic: '.channels',
      title: `First ${noun}s`,
      kind: 'header',
      layout: [0, 1, 2, 3].map((channel) =>
        trackOperand(`channel${channel}`, `The ${noun} that channel ${channel} starts with.`),
      ),
      doc: `The ${noun} that each of the four channels starts with. Channel 3 is the noise channel.`,
      explain: (numbers) => `Channels start with ${noun}s ${numbers.join(', ')}`,
    },
  };
}
