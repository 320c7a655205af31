import { showGain, showPan } from '../../../kit/listing/music-terms';
import type { CommandKind, Opcode } from '../../../model/opcode';
import {
  channelIn,
  dataByte,
  firstDataByte,
  onChannel,
  STEP,
  STEP_BITS,
  WIDE_CHANNEL_BITS,
  wideChannelIn,
} from './operands';

export const CC = {
  modWheel: 1,
  breath: 2,
  volume: 7,
  pan: 10,
  expression: 11,
  mixer: 16,
  returnPan: 17,
  bank: 32,
  damper: 64,
  laterReturnPan: 70,
  returnLevel: 71,
  effect: 91,
  releaseAll: 123,
} as const;

export const isSwitchedOn = (value: number): boolean => value >= 64;
export const toneBankNumber = (value: number): number => value & 15;
export const returnLevelOf = (value: number): number => value >> 4;

interface ControllerFacts {
  /** The first is the one that its mnemonic stores. */
  readonly numbers: readonly number[];
  readonly mnemonic: string;
  readonly title: string;
  readonly kind: CommandKind;
  readonly doc: string;
  readonly valueDoc: string;
  readonly show?: (value: number) => string;
  /** The whole event in a person's terms. Defaults to the title and the value. */
  readonly explain?: (value: number) => string;
  readonly quirks?: readonly string[];
  /** Set if it has no counterpart in MIDI: what an export says that it left out. */
  readonly unexpressed?: string;
}

const showSwitch = (value: number): string => (isSwitchedOn(value) ? 'on' : 'off');
const showShare = (value: number): string => `${Math.round((value * 100) / 127)}%`;
const SWITCH_DOC = '64 and up is on.';
const showReturnLevel = (level: number): string => showGain(level === 0 ? 0 : 2 ** (level - 7));
const NEEDS_PROGRAM = 'It is heard only with an effect program, from a rip or an .EXB file.';

function placement(number: number, mnemonic: string, title: string): ControllerFacts {
  return {
    numbers: [number],
    mnemonic,
    title,
    kind: 'mix',
    doc: 'Passes a position to a DSP program that places sounds in space. It changes nothing in playback here.',
    valueDoc: 'Its scale is up to the DSP program.',
    quirks: ['The name comes from the ssfinfo tool and is unverified.'],
    unexpressed: 'QSound and 3D positions (CC80-83)',
  };
}

const CONTROLLERS: readonly ControllerFacts[] = [
  {
    numbers: [CC.modWheel],
    mnemonic: 'modwheel',
    title: 'Modulation switch',
    kind: 'pitch',
    doc: "Switches the chip's LFO on or off for those of the channel's sounding layers that ask for it.",
    valueDoc: SWITCH_DOC,
    show: showSwitch,
    quirks: ['It is not a depth, and notes that start later begin with their LFO off.'],
  },
  {
    numbers: [CC.volume],
    mnemonic: 'volume',
    title: 'Volume',
    kind: 'mix',
    doc: "Sets the channel's volume, for sounding notes too. It starts at 127.",
    valueDoc: 'Scales the level in decibels, so it falls far faster than a MIDI volume.',
    show: showShare,
  },
  {
    numbers: [CC.pan],
    mnemonic: 'pan',
    title: 'Pan',
    kind: 'mix',
    doc: "Places the channel, in place of its layers' own pan, until the next program change.",
    valueDoc: '0 is left, 64 the centre and 127 right, in 32 steps of about 3 dB.',
    show: showPan,
  },
  {
    numbers: [CC.expression, CC.breath],
    mnemonic: 'expression',
    title: 'Expression',
    kind: 'mix',
    doc: 'A second volume, multiplied with the first. It starts at 127. Controller 2 does the same.',
    valueDoc: 'A share of the volume.',
    show: showShare,
    quirks: ['In drivers 1.x, volume and expression are one control.'],
  },
  {
    numbers: [CC.mixer],
    mnemonic: 'mixer',
    title: 'Mixer',
    kind: 'mix',
    doc: `Sets the levels and pans of all 16 effect returns at once, from a mixer in the channel's tone bank. The returns are the outputs of the effect program, and all channels share them. ${NEEDS_PROGRAM}`,
    valueDoc: 'The number of a mixer in the tone bank. One that it lacks is ignored.',
    explain: (value) => `Set the effect returns from mixer ${value}`,
    unexpressed: 'effect mixer choices (CC16)',
  },
  {
    numbers: [CC.returnPan, CC.laterReturnPan],
    mnemonic: 'returnpan',
    title: 'Effect return pan',
    kind: 'mix',
    doc: `Places the effect return that has the channel's number. It does not move the channel's own notes. ${NEEDS_PROGRAM}`,
    valueDoc: '0 is left and 127 right.',
    show: showPan,
    quirks: ['Controller 70 does the same, except in drivers 1.x.'],
    unexpressed: 'effect return pans (CC17, CC70)',
  },
  {
    numbers: [CC.bank],
    mnemonic: 'bank',
    title: 'Tone bank',
    kind: 'instrument',
    doc:
      "Chooses the channel's tone bank by the number that the game's area map gives it. " +
      "It must come before the channel's program change and notes: without it the channel is silent.",
    valueDoc: 'Only the low four bits count.',
    show: (value) => String(toneBankNumber(value)),
    explain: (value) => `Take programs from tone bank ${toneBankNumber(value)}`,
    quirks: ['It has nothing to do with General MIDI banks, so MIDI export leaves it out.'],
    unexpressed: 'tone bank numbers (CC32)',
  },
  {
    numbers: [CC.damper],
    mnemonic: 'damper',
    title: 'Damper',
    kind: 'mix',
    doc: "While it is on, the channel's notes go on sounding after their gates have run out.",
    valueDoc: SWITCH_DOC,
    show: showSwitch,
  },
  {
    numbers: [CC.returnLevel],
    mnemonic: 'returnlevel',
    title: 'Effect return level',
    kind: 'mix',
    doc: `Sets the level of the effect return that has the channel's number. It is not how much the channel sends: each layer of the tone bank says that. ${NEEDS_PROGRAM}`,
    valueDoc: 'Each 16 are a step of 6 dB. Below 16 is silence, and from 112 it is full.',
    show: (value) => showReturnLevel(returnLevelOf(value)),
    unexpressed: 'effect return levels (CC71)',
  },
  placement(80, 'qsound', 'QSound position'),
  placement(81, 'distance', '3D distance'),
  placement(82, 'azimuth', '3D azimuth'),
  placement(83, 'elevation', '3D elevation'),
  {
    numbers: [CC.effect],
    mnemonic: 'effect',
    title: 'DSP effect program',
    kind: 'mix',
    doc: `Loads one of the game's effect programs, such as a reverb, into the DSP, for all channels. That cuts off what was ringing, even if the program is the same. ${NEEDS_PROGRAM}`,
    valueDoc: "The program's number in the area map. One that the map lacks is ignored.",
    explain: (value) => `Load effect program ${value} for all channels`,
    quirks: [
      'Drivers 2.x fade the returns out first, and the notes sound dry for about 0.18 seconds.',
      'In General MIDI, controller 91 is a reverb depth. Here it is not, so MIDI export leaves it out.',
    ],
    unexpressed: 'DSP effect programs (CC91)',
  },
  {
    numbers: [CC.releaseAll],
    mnemonic: 'releaseall',
    title: 'Release every voice',
    kind: 'other',
    doc: 'Releases all sounding notes.',
    valueDoc: 'Not used.',
    show: () => '',
  },
];

const FACTS = new Map(CONTROLLERS.flatMap((facts) => facts.numbers.map((number) => [number, facts])));

/** What a MIDI export loses by leaving this controller out, if anything. */
export function unexpressedController(number: number): string | undefined {
  return FACTS.get(number)?.unexpressed;
}

function describe(number: number, value: number): string {
  const facts = FACTS.get(number);
  if (!facts) return `Controller ${number} = ${value}, which the driver ignores`;
  return facts.explain?.(value & 0x7f) ?? `${facts.title} ${facts.show?.(value & 0x7f) ?? value}`.trimEnd();
}

export const CONTROL_CHANGE: Opcode = {
  mnemonic: 'cc',
  title: 'Control change',
  kind: 'other',
  layout: [
    wideChannelIn(0xb0),
    firstDataByte('controller', 'Its number.', (number) => FACTS.get(number)?.title ?? 'ignored'),
    dataByte('value', 'What it means is up to the controller.'),
    STEP,
  ],
  bits: WIDE_CHANNEL_BITS,
  doc:
    'Sets a controller by its number. Those that the driver knows also have mnemonics of their own. ' +
    'It ignores all others, among them 0, 120, RPN and NRPN.',
  quirks: ['VGMTrans reads bit 7 of the value as 256 more ticks of step. The driver does not.'],
  explain: onChannel(([, number, value]) => describe(number, value)),
};

/** The control changes that have a mnemonic, by controller number. */
export const NAMED_CONTROLS: ReadonlyMap<number, Opcode> = new Map(
  CONTROLLERS.map(({ numbers: [number], mnemonic, title, kind, doc, valueDoc, show, quirks }) => [
    number,
    {
      mnemonic,
      title: `${title} (CC${number})`,
      kind,
      layout: [channelIn(0xb0), number, dataByte('value', valueDoc, show), STEP],
      bits: STEP_BITS,
      doc,
      quirks,
      explain: onChannel(([, value]) => describe(number, value)),
    },
  ]),
);
