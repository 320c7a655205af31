// What an instrument number stands for when the game's samples are not at hand.
import { remembered } from '../../../base/cache';
import { hex } from '../../../base/numbers';
import type { Setting } from '../../../model/format';
import { BANK_CONTENTS, DRUM_KEYS, PROGRAMS } from './bank-contents';
import { DRUM_KIT, EFFECTS, FIRST_WAVE, type Game, isUnpitchedInstrument } from './games';

/** Values of the `bank` setting that name no bank of the game. */
export const UNKNOWN_BANK = -1;
export const OWN_BANK = -2;

export function bankSetting(game: Game): Setting {
  return {
    key: 'bank',
    title: 'Bank',
    doc:
      `The bank of ${game.name} that the song is written for, which names its instruments and picks their ` +
      `stand-ins. A package or a .meta file gives it. ${UNKNOWN_BANK} means that it is not known, and ${OWN_BANK} ` +
      `that the song has its own; the stand-ins are then those of bank 0x${hex(game.usualBank, 2)}.`,
    min: OWN_BANK,
    max: 0xff,
    default: UNKNOWN_BANK,
  };
}

export interface NamedSound {
  readonly name: string;
  /** The nearest General MIDI program, unless it is a drum. */
  readonly program?: number;
  /** The nearest key of General MIDI's kit, if it is a drum. */
  readonly drumKey?: number;
  /** Semitones from the pitch to what is heard. */
  readonly shift: number;
  /** The id of a stand-in that is nearer than the program's. */
  readonly standIn?: string;
}

export interface BankItem extends NamedSound {
  readonly instrument: number;
  readonly lowest: number;
  readonly highest: number;
}

/** For sounds that General MIDI has nothing like: its "atmosphere", or in a kit its low conga. */
const NAMELESS = { program: 99, drumKey: 64 };
const NOISE = 121;

const wave = (name: string, program: number, standIn?: string): NamedSound => ({
  name,
  program,
  shift: 12,
  standIn,
});

/** From FIRST_WAVE on. Super Mario 64 has the first four. */
const WAVES = [
  wave('Sawtooth wave', 81),
  wave('Triangle wave', 82, 'triangle-wave'),
  wave('Sine wave', 79, 'sine-wave'),
  wave('Square wave', 80),
  wave('Noise', NOISE),
  wave('Second noise', NOISE),
  wave('1/8 pulse wave', 80, 'thin-pulse-wave'),
  wave('1/4 pulse wave', 80, 'pulse-wave'),
  wave('Third noise', NOISE),
];
const SM64_WAVES = 4;

export const wavesOf = (game: Game): number[] =>
  Array.from({ length: game.isZelda ? WAVES.length : SM64_WAVES }, (_, index) => FIRST_WAVE + index);

function readItem(text: string): BankItem {
  const [, number, lowest = '0', highest = '255', shift = '0', name] =
    /^(\d+)(?:@(\d+)-(\d+))?([+-]\d+)? (.+)$/.exec(text) ?? [];
  const instrument = Number(number);
  const program = PROGRAMS[name];
  const drumKey = DRUM_KEYS[name] ?? (instrument === DRUM_KIT ? NAMELESS.drumKey : undefined);
  return {
    instrument,
    lowest: Number(lowest),
    highest: Number(highest),
    name: name[0].toUpperCase() + name.slice(1),
    shift: Number(shift),
    ...(program === undefined && drumKey !== undefined
      ? { drumKey }
      : { program: program ?? NAMELESS.program }),
  };
}

/** The music banks of a game, by number. */
export const banksOf = remembered(
  (game: Game): ReadonlyMap<number, readonly BankItem[]> =>
    new Map(
      Object.entries(BANK_CONTENTS[game.id]).map(([bank, items = '']) => [
        Number(bank),
        items.split(', ').map(readItem),
      ]),
    ),
);

/** The sounds of one bank, or of the game's usual bank as a guess where that one is not known. */
export class SoundMap {
  readonly isGuess: boolean;
  readonly items: readonly BankItem[];

  constructor(
    private readonly game: Game,
    readonly bank: number,
  ) {
    const banks = banksOf(game);
    this.isGuess = !banks.has(bank);
    this.items = banks.get(bank) ?? banks.get(game.usualBank) ?? [];
  }

  /** Undefined if the game would play nothing. A guess is never silent for want of an instrument. */
  soundOf(instrument: number, pitch: number): NamedSound | undefined {
    const { game, items } = this;
    if (instrument >= FIRST_WAVE) {
      return game.isZelda ? WAVES.at(instrument - FIRST_WAVE) : WAVES[instrument % SM64_WAVES];
    }
    const isInRange = ({ lowest, highest }: BankItem): boolean => pitch >= lowest && pitch <= highest;
    const exact = items.find((item) => item.instrument === instrument && isInRange(item));
    if (exact || (game.isZelda && !this.isGuess)) return exact;
    if (isUnpitchedInstrument(game, instrument))
      return items.findLast((item) => item.instrument === DRUM_KIT);
    const wanted = game.isZelda ? instrument % 16 : instrument;
    return items.findLast((item) => item.instrument <= wanted && isInRange(item));
  }

  /** "Oboe", "Oboe?" if that is a guess, or the number where there is no name. */
  nameOf(instrument: number): string {
    if (instrument === DRUM_KIT) return 'Drums';
    if (instrument === EFFECTS && this.game.isZelda) return 'Sound effects';
    if (instrument >= FIRST_WAVE) return this.soundOf(instrument, 0)?.name ?? `Wave ${instrument}`;
    const names = new Set(this.items.flatMap((item) => (item.instrument === instrument ? item.name : [])));
    if (names.size === 0 || this.bank === OWN_BANK) return `Instrument ${instrument}`;
    return [...names].join(' / ') + (this.isGuess ? '?' : '');
  }

  /** Whether the bank has the instrument, as far as is known. */
  has(instrument: number): boolean {
    return (
      this.isGuess || instrument >= FIRST_WAVE || this.items.some((item) => item.instrument === instrument)
    );
  }
}

export function bankLabel(bank: number): string {
  return `bank 0x${hex(bank, 2)}`;
}
