// Which of a bank's sounds is nearest to one of General MIDI.
import type { Composer } from '../../../model/score';
import { DRUM_KIT, type Game, PITCH_TO_KEY } from '../layout/games';
import { type BankItem, banksOf, SoundMap, wavesOf } from '../layout/sounds';

const FAMILY_SIZE = 8;
/** General MIDI's families of programs, in groups that can stand in for each other. */
const KINDRED_FAMILIES = [
  [0, 1, 3, 13, 14], // struck and plucked
  [2, 5, 6, 11, 12], // held
  [7, 8, 9, 10], // winds and leads
];
/** Plucked strings, and the tuba and bassoon, lie among other kinds. The first that a bank has is taken. */
const SUBSTITUTES: readonly (readonly [programs: readonly number[], nearest: readonly number[]])[] = [
  [
    [24, 25, 26, 27, 28, 46],
    [24, 25, 26, 27, 46, 45],
  ],
  [
    [32, 33, 34, 35, 36, 37, 38, 39],
    [32, 33, 36, 38, 45, 58, 70],
  ],
  [
    [40, 41, 42, 43, 44],
    [40, 48, 49],
  ],
];
/** The keys of General MIDI's kit by kind, each with the kinds to fall back on. */
const DRUMS = {
  kick: [35, 36, 86, 87],
  snare: [37, 38, 39, 40],
  tom: [41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64, 65, 66],
  cymbal: [49, 51, 52, 53, 55, 57, 59],
  light: [42, 44, 46, 54, 69, 70, 75, 82, 83],
};
const DRUM_FALLBACKS = [
  [DRUMS.kick, DRUMS.tom],
  [DRUMS.snare, DRUMS.tom, DRUMS.light],
  [DRUMS.tom, DRUMS.kick],
  [DRUMS.cymbal, DRUMS.light],
  [DRUMS.light, DRUMS.snare],
];

function least<Item>(items: readonly Item[], cost: (item: Item) => number): Item | undefined {
  return items.toSorted((a, b) => cost(a) - cost(b)).at(0);
}

/** 0 for the same program, then by substitute, family and kind of sound. */
function programDistance(wanted: number, program: number): number {
  if (wanted === program) return 0;
  const substitute = SUBSTITUTES.find(([programs]) => programs.includes(wanted))?.[1].indexOf(program) ?? -1;
  if (substitute >= 0) return 1 + substitute;
  const [ours, theirs] = [wanted, program].map((each) => Math.floor(each / FAMILY_SIZE));
  const isKindred = KINDRED_FAMILIES.some((group) => group.includes(ours) && group.includes(theirs));
  return (ours === theirs ? 100 : isKindred ? 200 : 400) + Math.abs(wanted - program);
}

function drumDistance(wanted: number, key: number): number {
  const kinds = DRUM_FALLBACKS.find(([kind]) => kind.includes(wanted)) ?? [DRUMS.light, DRUMS.tom];
  const rank = kinds.findIndex((kind) => kind.includes(key));
  return wanted === key ? 0 : 100 * (rank < 0 ? kinds.length : rank) + Math.abs(wanted - key);
}

type Likeness = Pick<Composer, 'programLike' | 'keyLike' | 'drumProgram' | 'programNames'>;

export function nearestSounds(game: Game, bank: number): Likeness {
  const sounds = new SoundMap(game, banksOf(game).has(bank) ? bank : game.usualBank);
  const { items } = sounds;
  const pitched = items.filter(({ program }) => program !== undefined);
  const drums = items.filter(({ drumKey }) => drumKey !== undefined);
  // With no kit, drums are silent and counted, which is better than a tune's instrument playing their keys.
  const drumProgram =
    drums.findLast(({ instrument }) => instrument === DRUM_KIT)?.instrument ??
    drums.at(0)?.instrument ??
    DRUM_KIT;
  // Timpani are part of the kit, and have too few keys to stand in for anything else.
  const cost = (wanted: number, { instrument, program = 0 }: BankItem): number =>
    instrument === DRUM_KIT && program !== wanted ? Infinity : programDistance(wanted, program);
  return {
    drumProgram,
    programNames: new Map(
      [...items.map(({ instrument }) => instrument), ...wavesOf(game)].map((each) => [
        each,
        sounds.nameOf(each),
      ]),
    ),
    programLike: (wanted) => least(pitched, (item) => cost(wanted, item))?.instrument ?? 0,
    keyLike(instrument, key, isDrum) {
      const isOwn = (item: BankItem): boolean => item.instrument === instrument;
      const drum = isDrum
        ? least(drums.filter(isOwn), ({ drumKey = 0 }) => drumDistance(key, drumKey))
        : undefined;
      if (drum) return PITCH_TO_KEY + Math.floor((drum.lowest + Math.min(drum.highest, 63)) / 2);
      const item = pitched.find(isOwn);
      let pitch = key - PITCH_TO_KEY - (item?.shift ?? 0);
      if (item && instrument === DRUM_KIT) {
        while (pitch < item.lowest) pitch += 12;
        while (pitch > item.highest) pitch -= 12;
      }
      return pitch + PITCH_TO_KEY;
    },
  };
}
