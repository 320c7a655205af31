import { unstored } from '../../../kit/listing/codecs';
import { showGain, showPan } from '../../../kit/listing/music-terms';
import { LIMITS } from '../../../model/limits';
import type { CommandKind, Opcode, Operand } from '../../../model/opcode';
import { CENTRE, CONTROL, FOR_EVER, FULL, MARKER, NRPN, REVERB_TYPES, STATUS } from '../layout/messages';
import { channelIn, dataByte } from './events';

const CHANNEL = channelIn(STATUS.control);
const NOT_PLAYED = 'It is listed, but changes nothing in playback here.';
const BEND_RANGE_ONLY =
  "Only parameter 0 does anything: it is the bend range of the channel's program, in semitones.";

const PARAMETER_NAMES = new Map<number, string>([
  [NRPN.toneMode, "a tone's mode"],
  [NRPN.reverbType, 'reverb type'],
  [NRPN.reverbDepth, 'reverb depth'],
  [NRPN.reverbFeedback, 'reverb feedback'],
  [NRPN.reverbDelay, 'reverb delay'],
]);
const showParameter = (number: number): string =>
  PARAMETER_NAMES.has(number) ? `${number} (${PARAMETER_NAMES.get(number)})` : String(number);

function controller(
  [mnemonic, title, kind]: readonly [string, string, CommandKind],
  layout: readonly (number | Operand)[],
  doc: string,
  ...quirks: string[]
): Opcode {
  return { mnemonic, title, kind, layout: [CHANNEL, ...layout], doc, quirks };
}

const level = (doc: string): Operand =>
  dataByte('volume', `${doc} The level goes with its square.`, {
    show: (value) => showGain((value / FULL) ** 2),
  });
const onOrOff = dataByte('switch', '64 and up is on.', { show: (value) => (value >= CENTRE ? 'on' : 'off') });
const plain = (name: string, doc: string): Operand => dataByte(name, doc, { show: String });
const PLAYS = dataByte('count', 'Plays in all. 127 is for ever; 0 and 1 both play once.', {
  show: (count) => (count === FOR_EVER ? 'for ever' : count < 2 ? 'once' : `${count} plays`),
});

export const LOOP_START = controller(
  ['loopstart', 'Loop start', 'flow'],
  [CONTROL.nrpnHigh, MARKER.loopStart],
  'Marks where "loopend" goes back to. The loop is of all channels, whichever one the marker is on. ' +
    'It only repeats if a "loopcount" follows.',
  'There is one loop position, so loops do not nest: a later start replaces this one.',
  'The jump back skips the wait that follows this marker.',
);

export const LOOP_COUNT = controller(
  ['loopcount', 'Loop count', 'flow'],
  [CONTROL.data, PLAYS],
  'Data entry (controller 6) that is the first after a loop start: it says how often the loop plays. ' +
    'It is taken once, although it lies inside the loop.',
);

export const NRPN_LOOP_COUNT = controller(
  ['loopcount98', 'Loop count', 'flow'],
  [CONTROL.nrpnLow, PLAYS],
  'The same as "loopcount", but given by controller 98.',
);

export const LOOP_END = controller(
  ['loopend', 'Loop end', 'flow'],
  [
    CONTROL.nrpnHigh,
    MARKER.loopEnd,
    {
      name: 'start',
      codec: unstored(0, LIMITS.sequenceBytes),
      syntax: 'address',
      optional: true,
      doc: 'A link to the latest loop start. Text can leave it out, and writing another label changes nothing.',
    },
  ],
  'Goes back to the latest loop start while plays remain. With the followLoops setting at 0 it never does.',
  'An endless loop jumps at once. A counted one first waits for the delta time that follows this marker.',
  'A note whose "off" lies beyond this marker would hang on the console. Here it ends at its written length.',
);

const MARK = controller(
  ['mark', 'Mark', 'other'],
  [CONTROL.nrpnHigh, MARKER.mark],
  'Passes the value of the next "nrpnlow" to the game, which can act in time with the music. It makes no sound.',
);

const OTHER_CONTROL: Opcode = {
  ...controller(
    ['control', 'Other controller', 'other'],
    [dataByte('controller', 'A MIDI controller number.'), dataByte('value', 'Its new value.')],
    'A controller that the console ignores, such as modulation. Text can also write any controller this way.',
  ),
  explain: ([, number, value]) => `Controller ${number} = ${value}, which has no effect`,
};

/** Those that their controller number alone identifies. */
const PLAIN_CONTROLLERS = [
  controller(
    ['bank', 'Bank select', 'instrument'],
    [CONTROL.bank, plain('bank', 'One of the VAB banks that the game has open.')],
    'Switches the whole song, not just this channel, to another bank.',
    'Only one bank is loaded here, and it goes on playing.',
  ),
  controller(
    ['data', 'Data entry', 'other'],
    [CONTROL.data, plain('value', 'For the parameter that was last selected.')],
    'Sets the parameter that "nrpnlow" and "nrpnhigh", or "rpnlow" and "rpnhigh", have selected: ' +
      "the reverb's type, depth, feedback or delay, a tone's mode, or the bend range.",
    'Other edits of tones change nothing in playback here.',
  ),
  controller(
    ['volume', 'Volume', 'mix'],
    [CONTROL.volume, level('Starts at 127.')],
    "Sets the channel's volume. It also reaches the notes that are sounding on the channel's program, whichever channel started them.",
  ),
  controller(
    ['pan', 'Pan', 'mix'],
    [CONTROL.pan, dataByte('pan', '0 is left, 64 the centre and 127 right.', { show: showPan })],
    'Turns down the far side of the channel and leaves the near side at full level. It applies on top of the ' +
      'pans of the program and the tone, and reaches every note that is sounding on the program.',
  ),
  controller(
    ['programvolume', 'Program volume', 'mix'],
    [CONTROL.programVolume, level("Replaces the bank's own value.")],
    "MIDI's expression controller. It sets the volume of the channel's current program, so it reaches every " +
      'channel that plays that program.',
  ),
  controller(
    ['damper', 'Damper', 'other'],
    [CONTROL.damper, onOrOff],
    'The sustain pedal, though it holds no note. Notes that start while it is on, on any channel, take four times as long to die away.',
    'MIDI files and stand-in sounds keep it as a sustain pedal.',
  ),
  controller(
    ['portamento', 'Portamento', 'pitch'],
    [CONTROL.portamento, onOrOff],
    "Sets the portamento mode of the channel's program.",
    NOT_PLAYED,
  ),
  controller(
    ['reverb', 'Reverb depth', 'mix'],
    [CONTROL.reverb, dataByte('depth', '0 is dry.', { show: (depth) => showGain(depth / FULL) })],
    'Sets how loud the reverb is, for all channels. Each tone of the bank says whether it is sent there.',
    'It is heard only once a type of reverb is chosen: by a rip, by the reverbType setting, or by "nrpnlow" 15.',
    'It does not switch the reverb on again after "reset".',
  ),
  controller(
    ['nrpnlow', 'NRPN, low', 'other'],
    [
      CONTROL.nrpnLow,
      dataByte('value', 'A parameter number, or the value of a mark.', { show: showParameter }),
    ],
    'Selects what "data" sets. 15 is the type of reverb, 16 its depth, and 17 and 18 the feedback and delay of ' +
      'types 7 and 8. 1 is the mode of a tone, where 4 sends it to the reverb. After "mark", it is the value that the game gets.',
    `The types are ${REVERB_TYPES.map((name, type) => `${type} ${name.toLowerCase()}`).join(', ')}. Choosing one sets the depth to 0.`,
    'A mode of 4 also switches the whole reverb on, and a mode of 0 switches it off.',
  ),
  controller(
    ['nrpnhigh', 'NRPN, high', 'other'],
    [CONTROL.nrpnHigh, plain('value', '20, 30 and 40 are "loopstart", "loopend" and "mark".')],
    "Selects which tone of the channel's program an NRPN edit applies to. 16 is all of them.",
  ),
  controller(
    ['rpnlow', 'RPN, low', 'other'],
    [CONTROL.rpnLow, plain('value', 'The low half of a parameter number.')],
    'With "rpnhigh", selects a registered MIDI parameter for data entry to set.',
    BEND_RANGE_ONLY,
  ),
  controller(
    ['rpnhigh', 'RPN, high', 'other'],
    [CONTROL.rpnHigh, plain('value', 'The high half of a parameter number.')],
    'With "rpnlow", selects a registered MIDI parameter for data entry to set.',
    BEND_RANGE_ONLY,
  ),
  controller(
    ['reset', 'Reset controllers', 'other'],
    [CONTROL.reset, dataByte('value', 'Ignored.')],
    'Puts the channel back on the program with its own number, at full volume and centred. It lifts the damper, and switches the reverb off for all channels.',
  ),
];

const BY_NUMBER = new Map(PLAIN_CONTROLLERS.map((opcode) => [opcode.layout[1], opcode]));
const BY_MARKER = new Map([LOOP_START, LOOP_END, MARK].map((opcode) => [opcode.layout[2], opcode]));

export const CONTROLLERS = [
  ...PLAIN_CONTROLLERS,
  ...[LOOP_START, LOOP_COUNT, NRPN_LOOP_COUNT, LOOP_END, MARK, OTHER_CONTROL],
];

/** `awaitsCount` says whether a loop has started and not been given its count. */
export function controllerOpcode(number: number, value: number, awaitsCount: boolean): Opcode {
  if (awaitsCount && number === CONTROL.data) return LOOP_COUNT;
  if (awaitsCount && number === CONTROL.nrpnLow) return NRPN_LOOP_COUNT;
  const marker = number === CONTROL.nrpnHigh ? BY_MARKER.get(value) : undefined;
  return marker ?? BY_NUMBER.get(number) ?? OTHER_CONTROL;
}
