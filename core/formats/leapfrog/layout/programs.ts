import type { GeneralMidiSound } from '../../../model/engine';
import type { Patch } from '../../../model/instruments';

/** The values of a track's `bank` controller, and the slots of the ROMs that hold the instruments. */
export const BANK = { builtIn: 0, cartridge: 1 } as const;

const KIT = 'drums';
/** The one kit that is known to have General MIDI's keys. */
export const GENERAL_MIDI_KIT = 126;

/**
 * The programs of the Leapster's BIOS. The names are those of a fan's SoundFont, and the General MIDI stand-ins are
 * guesses from the names. 127 is called "Null" in one list, and heard as drums in games by another researcher.
 */
const PROGRAMS: Readonly<Partial<Record<number, readonly [name: string, standIn?: number | typeof KIT]>>> = {
  0: ['Long piano', 0],
  1: ['Piano', 1],
  2: ['Bass drum', 116],
  3: ['2nd Grade instrument'],
  4: ['Rhodes piano', 4],
  5: ['Wurlitzer piano', 5],
  7: ['Clavinet', 7],
  9: ['Small glockenspiel', 9],
  11: ['Long vibraphone', 11],
  12: ['Marimba', 12],
  15: ['Hammered dulcimer', 15],
  17: ['Organ', 17],
  18: ['B3 organ', 18],
  19: ['Leapster organ', 16],
  20: ['Harmonium', 20],
  21: ['Accordion', 21],
  24: ['Nylon-string guitar', 24],
  26: ['M electric guitar', 27],
  27: ['Unnamed'],
  28: ['Muted electric guitar', 28],
  29: ['Electric guitar', 27],
  30: ['Rock guitar', 30],
  31: ['Clean electric guitar', 27],
  32: ['Acoustic bass', 32],
  33: ['Electric bass', 33],
  35: ['M acoustic bass', 32],
  37: ['M electric bass', 33],
  38: ['Synth bass', 38],
  40: ['Solo violin', 40],
  41: ['Leapster violin', 40],
  43: ['Unnamed'],
  44: ['Unnamed'],
  48: ['Synth strings', 48],
  50: ['Square wave', 80],
  51: ['Saw wave', 81],
  52: ['Saw bass', 38],
  53: ['Sine wave', 79],
  54: ['Unnamed'],
  55: ['DS bass', 38],
  56: ['Trumpet', 56],
  57: ['Trombone', 57],
  58: ['Tuba', 58],
  59: ['Arcade 1'],
  60: ['Arcade 2'],
  61: ['Arcade 3'],
  62: ['Arcade 4'],
  63: ['Arcade 5'],
  64: ['Arcade 6'],
  65: ['Arcade 7'],
  66: ['Tenor sax', 66],
  68: ['Oboe', 68],
  70: ['Bassoon', 70],
  71: ['Clarinet', 71],
  73: ['Flute', 73],
  74: ['Arcade 8'],
  75: ['Arcade 9'],
  76: ['Leapster thing'],
  77: ['Arcade 10'],
  79: ['Leapster thing 2'],
  80: ['Synth waves', 80],
  81: ['Arcade cat'],
  82: ['Calliope', 82],
  83: ['Synth blips', 80],
  84: ['Square blips', 80],
  86: ['Rock guitar in fifths', 30],
  87: ['Minimoog', 81],
  89: ['Gamelan', 11],
  90: ['Jaw harp', 106],
  94: ['Wacky stuff'],
  95: ['Resonant synth sweep', 81],
  97: ['S nylon guitar', 24],
  98: ['NSGM50C'],
  99: ['M piano', 0],
  100: ['BIOS sound effects'],
  103: ['Odyssey percussion', KIT],
  104: ['Sitar', 104],
  105: ['Banjo', 105],
  108: ['Kalimba', 108],
  109: ['Arcade 11'],
  110: ['Arcade 12'],
  111: ['Arcade 13'],
  112: ['Arcade 14'],
  113: ['Arcade 15'],
  114: ['Steel drum', 114],
  115: ['Wood block and clave', 115],
  119: ['Percussion A, standard', KIT],
  120: ['Percussion B, ethnic', KIT],
  121: ['Percussion C, metal', KIT],
  123: ['Percussion E, miscellaneous', KIT],
  124: ['Percussion F, super kit', KIT],
  125: ['Percussion G, electronic', KIT],
  126: ['Percussion, General MIDI', KIT],
  127: ['Null', KIT],
};

export function builtInName(program: number): string | undefined {
  return PROGRAMS[program]?.[0];
}

export function isBuiltInKit(program: number): boolean {
  return PROGRAMS[program]?.[1] === KIT;
}

/**
 * How General MIDI plays a note of a Leapster song. A program with no stand-in keeps its number. With `isMarked`, one
 * that changes its number has the old one as its bank, so that a SoundFont of the ROM can tell it from its stand-in.
 */
export function generalMidiSound({ bank, program }: Patch, key: number, isMarked: boolean): GeneralMidiSound {
  if (bank !== BANK.builtIn) return { bank, program, key };
  const [name, standIn = program] = PROGRAMS[program] ?? [];
  return { bank: isMarked && standIn !== program ? program : 0, program: standIn, key, name };
}

/** General MIDI's programs come in families of eight. */
const FAMILY = 8;

/** The built-in program whose stand-in is nearest to one of General MIDI, within its family if possible. */
export function builtInProgramLike(wanted: number): number {
  const distanceOf = ([program, entry]: [string, (typeof PROGRAMS)[number]]): number => {
    const standIn = entry?.[1];
    if (typeof standIn !== 'number') return Infinity;
    const isInFamily = Math.floor(standIn / FAMILY) === Math.floor(wanted / FAMILY);
    return Math.abs(standIn - wanted) + (isInFamily ? 0 : FAMILY) + (Number(program) === standIn ? 0 : 0.5);
  };
  const [[nearest]] = Object.entries(PROGRAMS).sort((a, b) => distanceOf(a) - distanceOf(b));
  return Number(nearest);
}
