import { inOpcode, U8, VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import { noteName, showDuration } from '../../../kit/listing/music-terms';
import type { Opcode, Operand } from '../../../model/opcode';
import { LONGEST_DELTA } from '../layout/event-reader';
import { bendSemitones, CENTRE, CHANNELS, FULL, META, STATUS } from '../layout/messages';
import { TEMPO_OPERAND } from './header';

export function channelIn(status: number): Operand {
  return {
    name: 'channel',
    codec: inOpcode(status, 0, CHANNELS - 1),
    doc: 'Channel 9 is not reserved for drums.',
  };
}

export function dataByte(name: string, doc: string, more?: Partial<Operand>): Operand {
  return { name, codec: U8, range: [0, FULL], doc, ...more };
}

function showBend(bend: number): string {
  const share = Math.round(Math.abs(bendSemitones(Math.min(bend, FULL), 100, 100)));
  return bend === CENTRE ? 'centre' : `${share}% ${bend < CENTRE ? 'down' : 'up'}`;
}

const KEY = dataByte('key', '60 is C4.', { syntax: 'key', show: noteName });
const NOT_READ = {
  text: "Sony's library cannot read this event and loses its place after it. Real files do not have it.",
  when: () => true,
};

export const WAIT: Opcode = {
  mnemonic: 'wait',
  title: 'Delta time',
  kind: 'wait',
  layout: [
    {
      name: 'delta',
      codec: VARIABLE_LENGTH,
      storable: [0, LONGEST_DELTA],
      unit: 'ticks',
      doc: 'Seven bits a byte, highest first; every byte but the last has its top bit set.',
      show: showDuration,
    },
  ],
  doc:
    'The time from the event above to the event below, for all channels. Every event is stored with one, so the ' +
    'assembler adds up waits that follow one another, and stores a 0 where there is none.',
  explain: ([ticks], context) => `Wait: ${showDuration(ticks, context)}`,
};

export const NOTE: Opcode = {
  mnemonic: 'note',
  title: 'Note on',
  kind: 'note',
  layout: [
    channelIn(STATUS.noteOn),
    KEY,
    dataByte('velocity', 'The level goes with its square. 0 would make this an "off".', { range: [1, FULL] }),
  ],
  doc:
    "Starts every tone of the channel's program whose key range holds the key, each on one of the 24 voices. " +
    'The note lasts until an "off" for the same channel and key.',
  explain: ([, key, velocity]) => `${noteName(key)} on, velocity ${velocity}`,
};

export const OFF: Opcode = {
  mnemonic: 'off',
  title: 'Note off',
  kind: 'note',
  layout: [channelIn(STATUS.noteOn), KEY, 0],
  doc: 'Releases a note. It is stored as a note on with velocity 0, which is the only form that the console reads.',
  quirks: [
    "It releases every voice that plays this key on the channel's present program, whichever channel started it. " +
      'So a note that is held across a program change hangs.',
    'In the roll, in note lists and in MIDI files, it ends the oldest note that its channel has on the key.',
  ],
  explain: ([, key]) => `${noteName(key)} off`,
};

export const MIDI_OFF: Opcode = {
  mnemonic: 'midioff',
  title: 'MIDI note off',
  kind: 'note',
  layout: [channelIn(STATUS.noteOff), KEY, dataByte('velocity', 'Ignored.')],
  doc: 'The note off of standard MIDI, played here like "off". Write "off" for a file that must work on a console.',
  quirks: [NOT_READ],
  explain: OFF.explain,
};

export const KEY_PRESSURE: Opcode = {
  mnemonic: 'keypressure',
  title: 'Key pressure',
  kind: 'other',
  layout: [channelIn(STATUS.keyPressure), KEY, dataByte('pressure', 'Ignored.')],
  doc: 'The aftertouch of one key in standard MIDI. It is skipped here.',
  quirks: [NOT_READ],
};

export const PRESSURE: Opcode = {
  mnemonic: 'pressure',
  title: 'Channel pressure',
  kind: 'other',
  layout: [channelIn(STATUS.pressure), dataByte('pressure', 'Ignored.')],
  doc: 'The aftertouch of a whole channel in standard MIDI. It is skipped here.',
  quirks: [NOT_READ],
};

export const PROGRAM: Opcode = {
  mnemonic: 'program',
  title: 'Program change',
  kind: 'instrument',
  layout: [channelIn(STATUS.program), dataByte('program', 'A program of the VAB bank, not of General MIDI.')],
  doc: "Picks the instrument for the channel's notes from here on.",
  quirks: ['Until the first of these, a channel plays the program that has its own number.'],
  explain: ([, program]) => `Program ${program}`,
};

export const BEND: Opcode = {
  mnemonic: 'bend',
  title: 'Pitch bend',
  kind: 'pitch',
  layout: [
    channelIn(STATUS.bend),
    dataByte('low', "MIDI's fine part, which the console ignores."),
    dataByte('bend', '64 is the centre.', { show: showBend }),
  ],
  doc: "Bends the notes that are sounding on the channel's program. Each tone of the bank says how far, with one range for down and one for up, unless RPN 0 has set the range.",
  quirks: [
    'A later note starts unbent, and stays so until the next bend.',
    'Without a bank, the range is taken as 2 semitones.',
  ],
};

export const TEMPO: Opcode = {
  mnemonic: 'tempo',
  title: 'Tempo',
  kind: 'tempo',
  layout: [STATUS.meta, META.tempo, TEMPO_OPERAND],
  doc: 'Sets the tempo of the whole song.',
  quirks: [
    'Unlike in MIDI, there is no length byte, and FF becomes the running status.',
    'The console rounds the tempo to whole BPM and steps on a timer. Here it is played exactly.',
  ],
};

export const END: Opcode = {
  mnemonic: 'end',
  title: 'End of song',
  kind: 'flow',
  layout: [STATUS.meta, META.end, 0],
  doc: 'Ends the song on every channel. Nothing after it is played, though a game may start the song again, as the repeat setting does.',
};

export const BARE_END: Opcode = {
  mnemonic: 'endbare',
  title: END.title,
  kind: 'flow',
  layout: [STATUS.meta, META.end],
  doc: 'An end of song without the usual 0 after it. The console does not read that byte, but some tools do.',
};

export const META_EVENT: Opcode = {
  mnemonic: 'meta',
  title: 'Undefined meta event',
  kind: 'other',
  layout: [STATUS.meta, { name: 'type', codec: U8, syntax: 'hex', doc: 'Anything but 51 and 2F.' }],
  doc: 'Meta events store no length in this format, so nothing after an unknown one can be read. The song stops.',
};

export const SYSTEM: Opcode = {
  mnemonic: 'system',
  title: 'Undefined status',
  kind: 'other',
  layout: [{ name: 'status', codec: inOpcode(0, STATUS.system, 0xfe), syntax: 'hex', doc: 'F0 to FE.' }],
  doc: "MIDI's system messages are not part of this format, so nothing after one can be read. The song stops.",
};

/** Events that only standard MIDI has. */
export const MIDI_ONLY = [MIDI_OFF, KEY_PRESSURE, PRESSURE];
export const EVENTS = [NOTE, OFF, PROGRAM, BEND, TEMPO, END, BARE_END, ...MIDI_ONLY, META_EVENT, SYSTEM];
