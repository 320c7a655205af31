// How the drivers turn operands into sound. The list explains commands with these, and the synth plays by them.
import type { Game } from './games';

/** Frames in which Zelda's fastest releases, 251 to 255, fall from full level. */
const FASTEST_RELEASE_FRAMES = [0.75, 0.66, 0.5, 0.33, 0.25];

function zeldaReleaseFrames(rate: number): number {
  if (rate < 16) return 60 * (23 - rate);
  if (rate < 128) return 4 * (143 - rate);
  return rate < 251 ? 251 - rate : FASTEST_RELEASE_FRAMES[rate - 251];
}

/** The share of full level that a released note loses in each update. */
export function releaseFall(game: Game, rate: number): number {
  if (rate === 0) return 0;
  return game.isZelda ? 1 / (zeldaReleaseFrames(rate) * game.updatesPerFrame) : (24 * rate) / 32767;
}

export function defaultReleaseRate(game: Game): number {
  return game.isZelda ? 240 : 32;
}

/** The amplitude that a product of volumes gives. */
export function volumeGain(game: Game, volume: number): number {
  return game.isZelda ? volume * volume : volume;
}

/** A vibrato's rate is added to its phase in each update, and this is one cycle. */
export const VIBRATO_CYCLE = 2048;

/** The semitones that a vibrato adds at a phase from 0 to 1. */
export function vibratoSemitones(game: Game, depth: number, phase: number): number {
  const extent = depth / 512;
  if (game.isZelda) {
    const [low, high] = [1 / (1 + extent), 1 + extent];
    return 12 * Math.log2(low + ((high - low) * (1 - Math.sin(2 * Math.PI * phase))) / 2);
  }
  const triangle = phase < 0.25 ? 4 * phase : phase < 0.75 ? 2 - 4 * phase : 4 * phase - 4;
  return 12 * Math.log2(1 + extent * (2 ** ((120 * triangle) / 127) - 1));
}

/** The semitones that a vibrato rises to. */
export function vibratoPeak(game: Game, depth: number): number {
  return vibratoSemitones(game, depth, game.isZelda ? 0.75 : 0.25);
}

/** The semitones of vibrato that General MIDI's modulation gives at 127. */
export const FULL_MODULATION = 0.5;

export const bendSemitones = (bend: number): number => (12 * bend) / 127;
export const fineBendSemitones = (bend: number): number => (2 * bend) / 127;
/** A scale of 0 stops the sample, which counts as the least that is not 0. */
export const scaleSemitones = (scale: number): number => 12 * Math.log2(Math.max(1, scale) / 32768);

/** The ticks at the end of a note for which its gate keeps it silent. */
export const gateTicks = (delay: number, gate: number): number => (delay * gate) >> 8;

/** The tables that `ldshortvel` and `ldshortgate` read until a song gives its own. */
export const SHORT_VELOCITIES = [12, 25, 38, 51, 57, 64, 71, 76, 83, 89, 96, 102, 109, 115, 121, 127];
export const SHORT_GATES = [229, 203, 177, 151, 139, 126, 113, 100, 87, 74, 61, 48, 36, 23, 10, 0];

/** The bits of `mutebhv`. */
export const MUTE = { halts: 0x80, silences: 0x40, alsoSilences: 0x10, softens: 0x20 } as const;

/** The times of an envelope's points that are commands instead. */
export const ENVELOPE = { disable: 0, hang: -1, goto: -2, restart: -3 } as const;
export const FULL_LEVEL = 32767;
/** An envelope's times are in these parts of a second. */
export const ENVELOPE_RATE = 240;
