import { signed } from '../../../base/numbers';
import type { Command, Row } from '../../../model/listing';
import { DRUM_KIT, EFFECTS, type Game } from '../layout/games';
import type { Level } from '../opcodes/define';
import { CHANNELS_INSTRUMENT, NOTE_VALUES } from '../opcodes/layer';

/** A number that is not known, or that differs from one time to the next. */
export const UNKNOWN = -1;

/** What decides how a note sounds, as far as reading can tell. A shift is NaN where it is not known. */
interface Voicing {
  readonly instrument: number;
  readonly layerInstrument: number;
  readonly songShift: number;
  readonly channelShift: number;
  readonly layerShift: number;
  readonly lastDelay: number;
}

/** What is known of a script as it comes to a command. */
export interface Context extends Voicing {
  readonly level: Level;
  /** -1 in the sequence script. */
  readonly channel: number;
  readonly hasLargeNotes: boolean;
  /** The offset of the channel's table, and how many times `dyntbllookup` has since gone through it. */
  readonly table: number;
  readonly lookups: number;
  /** Calls open. */
  readonly depth: number;
}

export const AT_START: Context = {
  level: 'sequence',
  channel: -1,
  hasLargeNotes: false,
  table: UNKNOWN,
  lookups: 0,
  depth: 0,
  instrument: UNKNOWN,
  layerInstrument: UNKNOWN,
  songShift: 0,
  channelShift: 0,
  layerShift: 0,
  lastDelay: UNKNOWN,
};

export const ANY_VOICING: Voicing = {
  instrument: UNKNOWN,
  layerInstrument: UNKNOWN,
  songShift: NaN,
  channelShift: NaN,
  layerShift: NaN,
  lastDelay: UNKNOWN,
};

const DEEPEST_LOOKUP = 3;

/** Equal for contexts that read the same commands. */
export function readingKey({ level, channel, hasLargeNotes, table, lookups, depth }: Context): string {
  return [level, channel, hasLargeNotes, level === 'channel' && table, lookups, depth].join();
}

export function voicingKey(context: Context): string {
  const { instrument, layerInstrument, songShift, channelShift, layerShift, lastDelay } = context;
  return [instrument, layerInstrument, songShift, channelShift, layerShift, lastDelay].join();
}

const SHIFT_AT = { sequence: 'songShift', channel: 'channelShift', layer: 'layerShift' } as const;

export function contextAfter(game: Game, context: Context, { opcode, values }: Command): Context {
  const [first, second] = values;
  switch (opcode.mnemonic) {
    case 'noshort':
    case 'short':
      return { ...context, hasLargeNotes: opcode.mnemonic === 'noshort' };
    case 'dyntbl':
      return { ...context, table: first, lookups: 0 };
    case 'dyntbllookup':
      return game.id === 'mm'
        ? context
        : { ...context, lookups: Math.min(DEEPEST_LOOKUP, context.lookups + 1) };
    case 'fontinstr':
      return { ...context, instrument: second };
    case 'instr':
      if (context.level === 'channel') return { ...context, instrument: first };
      return { ...context, layerInstrument: first === CHANNELS_INSTRUMENT ? UNKNOWN : first };
    case 'transpose':
      return { ...context, [SHIFT_AT[context.level]]: first };
    case 'rtranspose':
      return { ...context, songShift: context.songShift + first };
    case 'params':
      return { ...context, channelShift: values[3] };
    case 'notedvg':
    case 'notedv':
    case 'noteldv':
    case 'shortdvg':
      return context.lastDelay === second ? context : { ...context, lastDelay: second };
    default:
      return context;
  }
}

/** A note's NOTE_VALUES in one context, with its transposition in place of its pitch. */
function noteValues(game: Game, { opcode: { mnemonic }, values }: Command, context: Context): number[] {
  const { layerInstrument, songShift, channelShift, layerShift } = context;
  const instrument = layerInstrument === UNKNOWN ? context.instrument : layerInstrument;
  const shift =
    instrument === EFFECTS && game.isZelda
      ? 64 * (layerShift & 0xff)
      : layerShift + channelShift + (instrument === DRUM_KIT ? 0 : songShift);
  const hasLastDelay = mnemonic === 'notevg' || mnemonic === 'shortvg';
  const rest = [...(hasLastDelay ? [context.lastDelay] : []), ...values.slice(1)];
  const [delay = UNKNOWN, velocity = UNKNOWN, gate = UNKNOWN] = rest;
  return [shift, delay, velocity, gate, instrument];
}

/** Works out what each note row plays, where that is the same every time. */
export class NoteMeanings {
  private readonly known = new Map<Row, number[]>();

  constructor(private readonly game: Game) {}

  add(row: Row, context: Context): void {
    const values = noteValues(this.game, row, context);
    const earlier = this.known.get(row);
    this.known.set(row, earlier?.map((value, at) => (value === values[at] ? value : NaN)) ?? values);
  }

  finish(): void {
    for (const [row, [shift, ...rest]] of this.known) {
      const isSteady = !Number.isNaN(shift);
      const others = rest.map((value) => (Number.isNaN(value) ? UNKNOWN : value));
      // Without the transposition, a drum's number is not known either.
      if (!isSteady) others[NOTE_VALUES.indexOf('instrument') - 1] = UNKNOWN;
      const pitch = row.values[0] + (isSteady ? shift : 0);
      row.effectiveValues = [pitch < 0 ? row.values[0] : pitch, ...others];
      if (!isSteady) row.remark = 'before a transposition that varies';
      else if (pitch < 0) row.remark = `silent once transposed by ${shift}`;
      else if (shift !== 0) row.remark = `transposed by ${signed(shift)}`;
    }
  }
}
