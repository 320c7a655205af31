/** One game's version of the sound driver. */
export interface Game {
  readonly id: 'oot' | 'mm' | 'sm64';
  readonly name: string;
  /** The two Zelda games share most of a later driver. */
  readonly isZelda: boolean;
  readonly updatesPerFrame: number;
  /** What the tempo counter must reach for a tick to run. */
  readonly tickThreshold: number;
  /** The bank that most songs written for the game use. */
  readonly usualBank: number;
}

const ZELDA = { isZelda: true, updatesPerFrame: 3, tickThreshold: 10770, usualBank: 0x03 } as const;

export const OOT: Game = { id: 'oot', name: 'Ocarina of Time', ...ZELDA };
export const MM: Game = { id: 'mm', name: 'Majora’s Mask', ...ZELDA };
export const SM64: Game = {
  id: 'sm64',
  name: 'Super Mario 64',
  isZelda: false,
  updatesPerFrame: 4,
  tickThreshold: 14360,
  usualBank: 0x25,
};

export const SAMPLE_RATE = 32000;
const FRAME_SECONDS = 0.016713;
export const TICKS_PER_QUARTER = 48;
export const CHANNELS = 16;
export const LAYERS = 4;
export const PORTS = 8;
/** Calls and loops that one script can have open. */
export const STACK_DEPTH = 4;
/** Pointers have 16 bits. */
export const LARGEST_SEQUENCE = 0x10000;

/** Added to a pitch to give a MIDI note. */
export const PITCH_TO_KEY = 21;
export const MIDDLE_C = 39;

/** The instrument numbers that choose no instrument of the bank. Zelda alone has effects. */
export const EFFECTS = 0x7e;
export const DRUM_KIT = 0x7f;
export const FIRST_WAVE = 0x80;

export function isUnpitchedInstrument(game: Game, instrument: number): boolean {
  return instrument === DRUM_KIT || (game.isZelda && instrument === EFFECTS);
}

/** How many layers can exist at once. */
export const layerPool = (game: Game): number => (game.isZelda ? CHANNELS * LAYERS : 52);

/** The driver moves envelopes, vibrato and the tempo counter once an update. */
export function updateSeconds(game: Game): number {
  return FRAME_SECONDS / game.updatesPerFrame;
}

/** In beats a minute: one tick in every update. */
export function fastestTempo(game: Game): number {
  return game.tickThreshold / TICKS_PER_QUARTER;
}
