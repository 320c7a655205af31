// What each version of the tracker writes, as calls of its library's macros.
import type { DrumName, Effects, Save } from './tracker-save';

/** By its bit in an entry's flags: the macro in each library, and how many values it takes. None means "off". */
const EFFECTS: readonly (readonly [classic: string, atm2: string, values: number])[] = [
  ['VOL', 'M_SET_VOLUME', 1],
  ['SL_VOL', 'M_SLIDE_VOL_ON', 1],
  ['SL_VOL_ADV', 'M_SLIDE_VOL_ADV_ON', 2],
  ['SL_VOL_OFF', 'M_SLIDE_VOL_OFF', 0],
  ['SL_FRQ', 'M_SLIDE_FREQ_ON', 1],
  ['SL_FRQ_ADV', 'M_SLIDE_FREQ_ADV_ON', 2],
  ['SL_FRQ_OFF', 'M_SLIDE_FREQ_OFF', 0],
  ['ARP', 'M_ARPEGGIO_ON', 5],
  ['ARP_OFF', 'I_ARPEGGIO_OFF', 0],
  ['SET_TRA', 'M_SET_TRANSPOSITION', 1],
  ['ADD_TRA', 'M_ADD_TRANSPOSITION', 1],
  ['TRA_OFF', 'I_TRANSPOSITION_OFF', 0],
  ['TREM', 'M_TREMOLO_ON', 2],
  ['TREM_OFF', 'M_TREMOLO_OFF', 0],
  ['VIB', 'M_VIBRATO_ON', 2],
  ['VIB_OFF', 'M_VIBRATO_OFF', 0],
  ['GLIS', 'M_GLISSANDO_ON', 1],
  ['GLIS_OFF', 'I_GLISSANDO_OFF', 0],
  ['CUT', 'M_NOTECUT_ON', 1],
  ['CUT_OFF', 'I_NOTECUT_OFF', 0],
  ['SET_TEMPO', 'M_SET_TEMPO', 1],
  ['ADD_TEMPO', 'M_ADD_TEMPO', 1],
];
const ARPEGGIO_BIT = 7;

export const DRUM_TICKS: Readonly<Record<DrumName, number>> = {
  tick: 1,
  snare: 2,
  shake: 4,
  short_crash: 8,
  crash: 16,
};

export interface Macros {
  readonly stop: string;
  readonly return: string;
  /** The most ticks that the macro of `wait` holds. */
  readonly longestWait: number;
  readonly drums: Readonly<Record<DrumName, string>>;
  wait(ticks: number): string;
  call(track: number, plays: number): string;
  loop?(track: number): string;
}

const classicFade = (volume: number, step: number, drum: DrumName): string =>
  `ATM_VOL(${volume}), ATM_SL_VOL(${step}), ATM_DELAY(${DRUM_TICKS[drum]})`;
const atm2Fade = (volume: number, step: number, drum: DrumName): string =>
  `ATM_CMD_M_SET_VOLUME(${volume}), ATM_CMD_M_SLIDE_VOL_ON(${step}), ATM_CMD_M_DELAY_TICKS(${DRUM_TICKS[drum]})`;

export const MACROS: Readonly<Record<Save['library'], Macros>> = {
  classic: {
    stop: 'ATM_STOP_CHAN',
    return: 'ATM_RETURN',
    longestWait: 64,
    drums: {
      tick: 'ATM_VOL(32), ATM_DELAY(1), ATM_VOL(0)',
      snare: `${classicFade(32, -16, 'snare')}, ATM_SL_VOL_OFF`,
      shake: `ATM_NOISE(4), ${classicFade(32, -8, 'shake')}, ATM_NOISE_OFF, ATM_SL_VOL_OFF`,
      short_crash: `${classicFade(32, -4, 'short_crash')}, ATM_SL_VOL_OFF`,
      crash: `${classicFade(32, -2, 'crash')}, ATM_SL_VOL_OFF`,
    },
    wait: (ticks) => `ATM_DELAY(${ticks})`,
    call: (track, plays) => (plays === 1 ? `ATM_GOTO(${track})` : `ATM_REPEAT(${plays - 1}, ${track})`),
  },
  atm2: {
    stop: 'ATM_CMD_I_STOP',
    return: 'ATM_CMD_I_RETURN',
    longestWait: 32,
    drums: {
      tick: 'ATM_CMD_M_SET_VOLUME(31), ATM_CMD_M_DELAY_TICKS(1), ATM_CMD_M_SET_VOLUME(0)',
      snare: `${atm2Fade(16, -8, 'snare')}, ATM_CMD_M_SLIDE_VOL_OFF`,
      shake: `ATM_CMD_M_NOISE_RETRIG_ON(4), ${atm2Fade(31, -8, 'shake')}, ATM_CMD_I_NOISE_RETRIG_OFF, ATM_CMD_M_SLIDE_VOL_OFF`,
      short_crash: `${atm2Fade(31, -4, 'short_crash')}, ATM_CMD_M_SLIDE_VOL_OFF`,
      crash: `${atm2Fade(31, -2, 'crash')}, ATM_CMD_M_SLIDE_VOL_OFF`,
    },
    wait: (ticks) => `ATM_CMD_M_DELAY_TICKS(${ticks})`,
    call: (track, plays) =>
      plays === 1 ? `ATM_CMD_M_CALL(${track})` : `ATM_CMD_M_CALL_REPEAT(${track}, ${plays})`,
    loop: (track) => `ATM_CMD_M_SET_LOOP_PATTERN(${track})`,
  },
};

/** The second version of the tracker reads the "once" box the other way round. */
function arpeggioValues(
  [twoNotes, once, second, third, ticks]: number[],
  library: Save['library'],
): number[] {
  const playsOnce = Boolean(once) === (library === 'classic');
  return [16 * second + third, ticks + (twoNotes ? 64 : 0) + (playsOnce ? 32 : 0)];
}

/** The commands of a channel or a placement, between those that start its effects and those that end them. */
export function withEffects({ flags, fx }: Effects, library: Save['library'], commands: string[]): string[] {
  const before: string[] = [];
  const after: string[] = [];
  for (const [bit, [classic, atm2, count]] of EFFECTS.entries()) {
    if ((flags & (1 << bit)) === 0) continue;
    const macro = library === 'classic' ? `ATM_${classic}` : `ATM_CMD_${atm2}`;
    const stored = { ...fx[1 << bit] };
    const values = Array.from({ length: count }, (_, index) => stored[`val_${index}`] ?? 0);
    if (count === 0) after.push(macro);
    else before.push(`${macro}(${(bit === ARPEGGIO_BIT ? arpeggioValues(values, library) : values).join()})`);
  }
  return [...before, ...commands, ...after];
}
