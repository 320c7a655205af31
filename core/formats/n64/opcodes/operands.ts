import { u8At } from '../../../base/bytes';
import { plural } from '../../../base/numbers';
import { S16BE, S8, U16BE, U8 } from '../../../kit/listing/codecs';
import {
  showDuration,
  showGain,
  showPan,
  showSeconds,
  showSemitones,
} from '../../../kit/listing/music-terms';
import type { Codec, Operand, ValueContext } from '../../../model/opcode';
import { CHANNELS, type Game, LAYERS, PORTS, updateSeconds } from '../layout/games';
import { MUTE, releaseFall, volumeGain } from '../layout/laws';
import { bankLabel, OWN_BANK, SoundMap } from '../layout/sounds';
import type { LowBits } from './define';

/** One byte below 0x80, or two with the top bit set. */
export const COMPACT: Codec = {
  label: 'u8, or u16 BE + 0x8000',
  min: 0,
  max: 0x7fff,
  sizeAt: (bytes, at) => (u8At(bytes, at) < 0x80 ? 1 : 2),
  read: (bytes, at) => (u8At(bytes, at) < 0x80 ? u8At(bytes, at) : U16BE.read(bytes, at) - 0x8000),
  write: (value, width = 1) => (value < 0x80 && width < 2 ? [value] : U16BE.write(value + 0x8000)),
};

function operandOf(codec: Codec) {
  return (name: string, doc: string, more?: Partial<Operand>): Operand => ({ name, codec, doc, ...more });
}

export const byte = operandOf(U8);
export const signedByte = operandOf(S8);
export const word = operandOf(U16BE);
export const signedWord = operandOf(S16BE);

export const address = (name: string, doc: string): Operand => word(name, doc, { syntax: 'address' });

/** A place that is stored as its distance from the end of the command. */
export const distance = (name: string, codec: Codec): Operand => ({
  name,
  codec,
  syntax: 'address',
  doc: 'Written as a label, and stored as its distance from the end of this command.',
});

export function isDistance({ syntax, codec }: Operand): boolean {
  return syntax === 'address' && codec.min < 0;
}

export const ticks = (name: string, doc: string): Operand => ({
  name,
  codec: COMPACT,
  unit: 'ticks',
  doc: `${doc} A quarter note is 48. From 128 up it takes two bytes; a smaller one may too, written as 48:2.`,
  show: showDuration,
});

export const CHANNEL: LowBits = { name: 'channel', count: CHANNELS, doc: 'Which channel.' };
export const port = (count = 16): LowBits => ({
  name: 'port',
  count,
  range: [0, PORTS - 1],
  doc: 'Which port.',
});
export const layer = (game: Game): LowBits => ({
  name: 'layer',
  count: game.isZelda ? 8 : 16,
  range: [0, LAYERS - 1],
  doc: game.isZelda ? 'Which of the channel’s layers. 4 to 7 mean 0.' : 'Which of the channel’s layers.',
});

export const SEMITONES = signedByte('semitones', 'Upward if positive.', { show: showSemitones });
export const PAN = byte('pan', '0 is left, 64 the centre and 127 right.', { show: showPan });

export const volume = (game: Game, full = 127): Operand =>
  byte('volume', `${full} is full level, and more amplifies.`, {
    show: (value) => showGain(volumeGain(game, value / full)),
  });

export const showUpdates = (game: Game, updates: number): string =>
  showSeconds(updates * updateSeconds(game));

export const releaseRate = (game: Game): Operand =>
  byte('rate', 'Higher is quicker.', {
    show: (rate) => (rate === 0 ? 'never' : showUpdates(game, 1 / releaseFall(game, rate))),
  });

function showMuteFlags(flags: number): string {
  const effects = [
    ...(flags & MUTE.halts ? ['halt'] : []),
    ...(flags & (MUTE.silences | MUTE.alsoSilences) ? ['start no notes'] : []),
    ...(flags & MUTE.softens ? ['play quietly'] : []),
  ];
  return effects.join(' and ') || 'play on';
}

export const MUTE_FLAGS = byte(
  'flags',
  '0x80 halts, 0x40 keeps new notes silent, and 0x20 lowers the volume.',
  {
    syntax: 'hex',
    show: showMuteFlags,
  },
);

/** "channels 0-3, 9". */
export function showChannels(mask: number): string {
  const runs = mask.toString(2).split('').reverse().join('').matchAll(/1+/g);
  const texts = Array.from(runs, ({ index, 0: { length } }) =>
    length === 1 ? String(index) : `${index}-${index + length - 1}`,
  );
  return mask === 0 ? 'no channel' : `${mask & (mask - 1) ? 'channels' : 'channel'} ${texts.join(', ')}`;
}

export const CHANNEL_MASK = word('channels', 'Bit n stands for channel n.', {
  syntax: 'hex',
  show: showChannels,
});

export function showInstrument(game: Game, instrument: number, { settings }: ValueContext): string {
  const sounds = new SoundMap(game, settings.bank);
  const name = sounds.nameOf(instrument);
  if (name.endsWith('?')) return `${name.slice(0, -1)}, if this is ${bankLabel(game.usualBank)}`;
  if (sounds.bank === OWN_BANK && name.endsWith(` ${instrument}`)) return `${name} of the song’s own bank`;
  return sounds.has(instrument) ? name : `${name}, which ${bankLabel(sounds.bank)} lacks`;
}

export const instrument = (game: Game, doc: string): Operand =>
  byte('instrument', doc, { show: (value, context) => showInstrument(game, value, context) });

export const showTimes = (count: number): string => (count === 1 ? 'once' : plural(count || 256, 'time'));
