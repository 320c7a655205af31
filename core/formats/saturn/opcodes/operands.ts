import { inOpcode, U8 } from '../../../kit/listing/codecs';
import { showDuration } from '../../../kit/listing/music-terms';
import { InputError } from '../../../model/diagnostic';
import type { Opcode, Operand, ValueContext } from '../../../model/opcode';

/** Channels from this one up can be stored, but the driver does not sound them. */
export const SOUNDING_CHANNELS = 16;
/** The longest gate or step that text may give one event; the assembler adds the extends. */
export const LONGEST_WRITTEN_TICKS = 0x1ffff;

/** The channel of an event whose status is `base` plus the channel's low four bits. */
export function channelIn(base: number): Operand {
  return {
    name: 'channel',
    codec: inOpcode(base, 0, SOUNDING_CHANNELS - 1),
    doc: 'The channel. All are alike: 9 is not a drum channel.',
  };
}

/** The same, where `WIDE_CHANNEL_BITS` adds a fifth bit. */
export function wideChannelIn(base: number): Operand {
  return { ...channelIn(base), range: [0, SOUNDING_CHANNELS - 1], storable: [0, 31] };
}

export function dataByte(name: string, doc: string, show?: Operand['show']): Operand {
  return { name, codec: U8, range: [0, 127], doc, show };
}

/** The byte after the status, whose top bit belongs to the channel. */
export function firstDataByte(name: string, doc: string, show?: Operand['show']): Operand {
  return { name, codec: U8, storable: [0, 127], doc, show };
}

export const STEP: Operand = {
  name: 'step',
  codec: U8,
  unit: 'ticks',
  storable: [0, LONGEST_WRITTEN_TICKS],
  doc:
    'The wait before this event, counted from the previous event of any channel. The byte holds up to 255; ' +
    'for more, the assembler puts step extends in front.',
  show: showDuration,
};

/** Returns ticks that fit their place in an event. Only raw text can ask for more. */
export function fitted(name: string, ticks: number, most: number): number {
  if (ticks > most) throw new InputError(`A ${name} of more than ${most} needs extends in front of it.`);
  return ticks;
}

/** For commands that end in a one-byte step. */
export const STEP_BITS: NonNullable<Opcode['bits']> = {
  unpack: (stored) => [...stored],
  pack: (values) => [...values.slice(0, -1), fitted('step', values[values.length - 1], 0xff)],
};

/** Bit 7 of the first data byte is bit 4 of the channel. */
export const WIDE_CHANNEL_BITS: NonNullable<Opcode['bits']> = {
  unpack: ([channel, first, ...rest]) => [channel | ((first & 0x80) >> 3), first & 0x7f, ...rest],
  pack: ([channel, first, ...rest]) => STEP_BITS.pack([channel & 15, first | ((channel & 16) << 3), ...rest]),
};

export function afterStep(step: number, context: ValueContext): string {
  return step === 0 ? '' : `, after ${showDuration(step, context)}`;
}

/** Explains an event whose first value is its channel and whose last is its step. */
export function onChannel(
  what: (values: readonly number[], context: ValueContext) => string,
): NonNullable<Opcode['explain']> {
  return (values, context) =>
    `Ch ${values[0]}: ${what(values, context)}${afterStep(values[values.length - 1], context)}`;
}
