import { hex, plural } from '../../../base/numbers';
import { U8, VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import { noteName, showTimes } from '../../../kit/listing/music-terms';
import type { Quirk } from '../../../model/opcode';
import type { Encoding, Finding, TrackOpcode } from '../layout/encoding';
import { headerFields, trackOperand } from '../layout/header-fields';
import { CLASSIC_TUNING } from '../layout/tuning';
import { CLASSIC_EFFECTS } from './classic-effects';
import {
  byFirstByte,
  ignored,
  longWait,
  macroNoteName,
  note,
  playsOperand,
  storedShortBy,
  wait,
} from './parts';

export const CLASSIC_VOICES = ['Pulse', 'Square', 'Triangle', 'Noise'];
export const SHORTEST_LONG_WAIT = 65;
const FIRST_UNDEFINED_EFFECT = 0x56;

const NOTE_OFF: TrackOpcode = {
  mnemonic: 'noteoff',
  title: 'Note off',
  explain: () => 'End the sounding note',
  kind: 'note',
  layout: [0x00],
  doc: 'Ends the note by freezing the oscillator. The channel goes on with its next command.',
  quirks: ['It leaves the volume alone, so it does not silence the noise channel.'],
};

const NOTE: TrackOpcode = {
  ...note(
    CLASSIC_TUNING,
    'Starts a note, which lasts until the next note or note-off, and brings back the set volume. It takes ' +
      'no time, so a wait must follow. On the noise channel it has no pitch.',
  ),
  quirks: [
    'Notes are named here as they sound, which is 11 semitones and 18 cents above their ATM_NOTE names.',
  ],
  explain: ([key]) => `${noteName(key + CLASSIC_TUNING.keyOffset)} (ATM_NOTE_${macroNoteName(key)})`,
};

const STOP: TrackOpcode = {
  mnemonic: 'stop',
  title: 'Stop channel',
  explain: () => 'This channel falls silent until the song restarts',
  kind: 'flow',
  flow: 'end',
  layout: [0x9f],
  doc: 'Silences and stops this channel. Once all four have stopped, the song restarts or ends.',
  quirks: ['Effects go on running on a stopped channel.'],
};

const RESTART: TrackOpcode = {
  mnemonic: 'restart',
  title: 'Restart tracks',
  kind: 'flow',
  flow: 'restart',
  layout: [0x9e, ...[0, 1, 2, 3].map((n) => trackOperand(`channel${n}`, `Where channel ${n} starts again.`))],
  doc: 'Makes the song loop: it names the tracks to start with once all four channels have stopped.',
  quirks: [
    'Its macro is ATM_GOTO_ADV, but it does not jump. If the numbers add up to 0 or 256, the song ends.',
    'Channels after the one that stopped last restart a tick before the others.',
  ],
  explain: (tracks) =>
    tracks.some((track) => track !== 0)
      ? `At the end, restart with tracks ${tracks.join(', ')}`
      : 'No restart',
};

const CALLED_TRACK = trackOperand('track', 'The track to play.');

export const CALL: TrackOpcode = {
  mnemonic: 'call',
  title: 'Call',
  kind: 'flow',
  flow: 'call',
  layout: [0xfc, CALLED_TRACK],
  doc: 'Plays another track and comes back, at most 7 calls deep. A call to the running track is a jump, which loops it for ever.',
  explain: ([track]) => `Play track ${track}`,
};

const TRACK_ZERO: Quirk = {
  text: 'Every channel starts out believing that it is in track 0, so a call to track 0 from its first track never comes back.',
  when: ({ track }) => track === 0,
};

export function repeatedCall(fewestPlays: number): TrackOpcode {
  return {
    mnemonic: 'repeat',
    title: 'Repeated call',
    kind: 'flow',
    flow: 'call',
    layout: [0xfd, playsOperand(fewestPlays), CALLED_TRACK],
    bits: storedShortBy(fewestPlays),
    doc: 'Plays another track several times over, and comes back.',
    explain: ([plays, track]) => `Play track ${track} ${showTimes(plays)}`,
  };
}

export const RETURN: TrackOpcode = {
  mnemonic: 'return',
  title: 'Return',
  explain: () => 'End of the track: repeat it, or go back to its caller',
  kind: 'flow',
  flow: 'end',
  layout: [0xfe],
  doc: 'Ends a track: it plays again if repeats remain, and otherwise its caller goes on.',
};

export const DATA_BLOCK: TrackOpcode = {
  mnemonic: 'data',
  title: 'Data block',
  kind: 'other',
  flow: 'data',
  layout: [
    0xff,
    {
      name: 'length',
      codec: VARIABLE_LENGTH,
      unit: 'bytes',
      optional: true,
      doc: 'Assembly text may leave it out: it is then the length of the .byte lines that follow.',
    },
  ],
  doc: 'Passes over the bytes that follow, which are meant for the game.',
  explain: ([length]) => `Pass over ${plural(length, 'byte')}`,
};

const WIDE_NUMBER: Finding = [
  'warning',
  'Release 1.2.6 reads unrelated memory for a length of several bytes. Here it plays as it was designed.',
];

const FAULTY_LONG_WAIT: TrackOpcode = {
  ...longWait(0xe0, SHORTEST_LONG_WAIT),
  quirks: [
    {
      text: 'Release 1.2.6 does not move past the operand, and runs it as a command after the wait. That is harmless only for 151 to 192 ticks, so chain ordinary waits instead.',
      when: ({ length }) => length < 151 || length > 192,
    },
  ],
  check: ([ticks], size) => {
    const stored = ticks - SHORTEST_LONG_WAIT;
    if (size > 2) return WIDE_NUMBER;
    if (stored >= FIRST_UNDEFINED_EFFECT) return undefined;
    const { title } = CLASSIC.opcodeAt(Uint8Array.of(stored), 0);
    return [
      'warning',
      `Through a fault in the library, after this wait the player runs its operand ${hex(stored, 2)} as a command: ${title}.`,
    ];
  },
};

const FAULTY_DATA_BLOCK: TrackOpcode = {
  ...DATA_BLOCK,
  quirks: [
    'Release 1.2.6 tells the game nothing, and resumes one byte early: it runs the last byte as a command.',
  ],
  check: (_, size) =>
    size > 2
      ? WIDE_NUMBER
      : [
          'warning',
          'Through a fault, the player skips one byte too few, and runs the last byte of this data as a command.',
        ],
};

const CUE: TrackOpcode = {
  mnemonic: 'cue',
  title: 'Cue',
  kind: 'other',
  layout: [0x57, { name: 'value', codec: U8, doc: 'Whatever the game makes of it.', show: String }],
  doc: 'Hands a number to the game, so that it can act in time with the music. It makes no sound.',
  quirks: ['Release 1.2.6 does not know it, and would run the value as a command.'],
};

const COMMON: readonly TrackOpcode[] = [NOTE_OFF, NOTE, ...CLASSIC_EFFECTS, STOP, wait(0x9f, 64)];
const CALLS: readonly TrackOpcode[] = [
  RESTART,
  { ...CALL, quirks: [TRACK_ZERO] },
  { ...repeatedCall(1), quirks: [TRACK_ZERO] },
  { ...RETURN, quirks: ['With no call open it does not stop the channel: it jumps to track 0.'] },
];
const UNDEFINED_EFFECT = ignored(
  'nop',
  FIRST_UNDEFINED_EFFECT,
  0x9b,
  'An effect number that was never given a meaning. It has no operands and does nothing.',
);
export const RESERVED = ignored(
  'reserved',
  0xe1,
  0xfb,
  'A reserved byte. It has no operands and does nothing.',
);

const LATER: readonly TrackOpcode[] = [
  CUE,
  {
    ...longWait(0xe0, SHORTEST_LONG_WAIT),
    quirks: [
      'Some revisions of the library run the operand as a command after the wait. Here it is not run.',
    ],
  },
  UNDEFINED_EFFECT,
  RESERVED,
  ignored(
    'nodata',
    0xff,
    0xff,
    'Once the start of a data block. Releases after 1.2.6 pass over this one byte.',
  ),
];

function withoutTracks(opcode: TrackOpcode): TrackOpcode {
  const isRestart = opcode.flow === 'restart';
  const finding: Finding = isRestart
    ? ['warning', 'A sound effect has no tracks to restart with, so this is ignored.']
    : ['error', 'A sound effect has no tracks to call or return to, so it ends here.'];
  return { ...opcode, flow: isRestart ? undefined : 'end', quirks: [finding[1]], check: () => finding };
}

function encodingOf(hasHeader: boolean, commands: readonly TrackOpcode[]): Encoding {
  return {
    fields: headerFields('track', 'commands'),
    shape: { typed: false, table: hasHeader, entries: hasHeader },
    voices: CLASSIC_VOICES,
    commands,
    opcodeAt: byFirstByte(commands),
  };
}

/** Releases up to 1.2.6. */
export const CLASSIC: Encoding = encodingOf(true, [
  ...COMMON,
  ...CALLS,
  FAULTY_LONG_WAIT,
  FAULTY_DATA_BLOCK,
  UNDEFINED_EFFECT,
  RESERVED,
]);
export const LATER_SONG = encodingOf(true, [...COMMON, ...CALLS, ...LATER]);
export const BARE_TRACK = encodingOf(false, [...COMMON, ...CALLS.map(withoutTracks), ...LATER]);
