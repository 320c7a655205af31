import type { Control } from '../../../model/score';

/** Which of the controllers that only DS converters know are obeyed. */
export type DsControllers = 'usual' | 'all' | 'none';

interface Meaning {
  readonly control: Control | 'transpose';
  readonly value?: (stored: number) => number;
  /** Only DS converters give it this meaning. `all`: other files often use the number for something else. */
  readonly ds?: Exclude<DsControllers, 'none'>;
}

const isOn = (stored: number): number => Number(stored >= 64);
const centred = (stored: number): number => stored - 64;

/** By controller number. */
export const MEANINGS: Readonly<Partial<Record<number, Meaning>>> = {
  1: { control: 'modulation' },
  5: { control: 'portamentoTime' },
  7: { control: 'volume' },
  10: { control: 'pan' },
  11: { control: 'expression' },
  64: { control: 'damper', value: isOn },
  65: { control: 'portamento', value: isOn },
  84: { control: 'portamentoKey' },
  91: { control: 'reverb' },
  12: { control: 'mainVolume', ds: 'all' },
  13: { control: 'transpose', value: centred, ds: 'all' },
  14: { control: 'priority', ds: 'usual' },
  16: { control: 'variable0', ds: 'all' },
  17: { control: 'variable1', ds: 'all' },
  18: { control: 'variable2', ds: 'all' },
  19: { control: 'variable3', ds: 'all' },
  20: { control: 'bendRange', ds: 'usual' },
  21: { control: 'modulationSpeed', ds: 'usual' },
  22: { control: 'modulationTarget', value: (stored) => Math.min(2, stored), ds: 'usual' },
  23: { control: 'modulationRange', ds: 'usual' },
  26: { control: 'modulationDelay', ds: 'usual' },
  27: { control: 'modulationDelay', value: (stored) => stored * 10, ds: 'usual' },
  28: { control: 'sweep', value: centred, ds: 'all' },
  29: { control: 'sweep', value: (stored) => centred(stored) * 24, ds: 'all' },
  85: { control: 'attack', ds: 'usual' },
  86: { control: 'decay', ds: 'usual' },
  87: { control: 'sustain', ds: 'usual' },
  88: { control: 'release', ds: 'usual' },
};

export const CC = {
  bank: 0,
  data: 6,
  bankLow: 32,
  dataLow: 38,
  nrpnLow: 98,
  nrpnHigh: 99,
  rpnLow: 100,
  rpnHigh: 101,
  allSoundOff: 120,
  reset: 121,
  allNotesOff: 123,
  /** sseq2mid writes these for note-wait, which the lengths already account for. */
  mono: 126,
  poly: 127,
} as const;

export const RPN = { bendRange: 0, fineTuning: 1, coarseTuning: 2, none: 0x3fff } as const;
