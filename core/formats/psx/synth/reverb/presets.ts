import { toS16 } from '../../../../base/bytes';
import { FULL } from '../../layout/messages';

type Pair = readonly [number, number];

/** Where one side reads and writes, in fours of words ahead of the ring's moving start. */
export interface Taps {
  /** The source and destination of each reflection. The crossing one has its source on the other side. */
  readonly same: Pair;
  readonly crossing: Pair;
  readonly combs: readonly number[];
  readonly allPasses: Pair;
}

/** The chip's reverb registers. Gains are in 32768ths. That of the input is -1 in every preset. */
export interface Preset {
  readonly ringWords: number;
  /** vIIR and vWALL. */
  readonly reflection: number;
  readonly wall: number;
  readonly combGains: readonly number[];
  readonly allPassGains: Pair;
  readonly allPassDelays: Pair;
  readonly left: Taps;
  readonly right: Taps;
}

const ROOM: Preset = {
  ringWords: 4960,
  reflection: 28032,
  wall: -17792,
  combGains: [21688, -16688, 0, 0],
  allPassGains: [22528, 21248],
  allPassDelays: [125, 91],
  left: { same: [820, 1238], crossing: [0, 0], combs: [1008, 884, 0, 0], allPasses: [436, 184] },
  right: { same: [437, 819], crossing: [0, 0], combs: [551, 495, 0, 0], allPasses: [310, 92] },
};

const SMALL_STUDIO: Preset = {
  ringWords: 4000,
  reflection: 28912,
  wall: -25600,
  combGains: [20392, -17184, 17424, -16144],
  allPassGains: [21120, 20160],
  allPassDelays: [51, 37],
  left: { same: [796, 996], crossing: [181, 604], combs: [932, 882, 559, 466], allPasses: [180, 76] },
  right: { same: [605, 795], crossing: [399, 398], combs: [687, 614, 309, 183], allPasses: [128, 38] },
};

const MEDIUM_STUDIO: Preset = {
  ringWords: 9248,
  reflection: 28912,
  wall: -19264,
  combGains: [20392, -17184, 17680, -16656],
  allPassGains: [21120, 20160],
  allPassDelays: [177, 127],
  left: { same: [1900, 2308], crossing: [613, 1516], combs: [2084, 1954, 1295, 1122], allPasses: [612, 256] },
  right: { same: [1517, 1899], crossing: [1071, 1070], combs: [1631, 1558, 773, 695], allPasses: [434, 128] },
};

const LARGE_STUDIO: Preset = {
  ringWords: 14320,
  reflection: 28512,
  wall: -22912,
  combGains: [20392, -17184, 17680, -16656],
  allPassGains: [22144, 21184],
  allPassDelays: [227, 169],
  left: { same: [2905, 3579], crossing: [797, 2265], combs: [3337, 3033, 2028, 1775], allPasses: [796, 340] },
  right: {
    same: [2266, 2904],
    crossing: [1514, 1513],
    combs: [2620, 2419, 1200, 978],
    allPasses: [568, 170],
  },
};

const HALL: Preset = {
  ringWords: 22256,
  reflection: 24576,
  wall: -16384,
  combGains: [20480, 19456, -18432, -17408],
  allPassGains: [24576, 23552],
  allPassDelays: [421, 313],
  left: {
    same: [4544, 5562],
    crossing: [1473, 3520],
    combs: [5314, 4540, 3012, 2560],
    allPasses: [1472, 628],
  },
  right: {
    same: [3523, 4539],
    crossing: [2498, 2497],
    combs: [4285, 3521, 1985, 1741],
    allPasses: [1050, 314],
  },
};

const SPACE: Preset = {
  ringWords: 31584,
  reflection: 32256,
  wall: -20480,
  combGains: [20480, -19456, -20480, 19456],
  allPassGains: [24576, 21504],
  allPassDelays: [829, 561],
  left: {
    same: [6706, 7894],
    crossing: [2785, 5614],
    combs: [7444, 7106, 4916, 4598],
    allPasses: [2784, 1124],
  },
  right: {
    same: [5615, 6705],
    crossing: [4182, 4181],
    combs: [6203, 5810, 3885, 3165],
    allPasses: [1954, 562],
  },
};

const ECHO: Preset = {
  ringWords: 49184,
  reflection: 32767,
  wall: -32512,
  combGains: [32767, 0, 0, 0],
  allPassGains: [0, 0],
  allPassDelays: [1, 1],
  left: { same: [4101, 8191], crossing: [0, 0], combs: [4101, 0, 0, 0], allPasses: [4100, 4] },
  right: { same: [5, 4095], crossing: [0, 0], combs: [5, 0, 0, 0], allPasses: [4098, 2] },
};

const DELAY: Preset = { ...ECHO, wall: 0 };

const PIPE: Preset = {
  ringWords: 7680,
  reflection: 28912,
  wall: -31488,
  combGains: [20392, -17184, 17680, -16656],
  allPassGains: [24448, 21696],
  allPassDelays: [23, 19],
  left: { same: [856, 881], crossing: [227, 470], combs: [741, 688, 301, 287], allPasses: [88, 40] },
  right: { same: [618, 687], crossing: [416, 286], combs: [479, 471, 177, 89], allPasses: [64, 20] },
};

/** By the library's type numbers. */
const PRESETS = [undefined, ROOM, SMALL_STUDIO, MEDIUM_STUDIO, LARGE_STUDIO, HALL, SPACE, ECHO, DELAY, PIPE];

export const hasDelay = (type: number): boolean => PRESETS[type] === ECHO || PRESETS[type] === DELAY;

function withDelay(preset: Preset, delay: number): Preset {
  const { left, right } = preset;
  const half = Math.floor((4096 * delay) / FULL);
  return {
    ...preset,
    left: {
      ...left,
      same: [half + 5, Math.floor((8192 * delay) / FULL) - 1],
      combs: [half + 5, 0, 0, 0],
      allPasses: [half + 4, left.allPasses[1]],
    },
    right: { ...right, same: [right.same[0], half - 1], allPasses: [half + 2, right.allPasses[1]] },
  };
}

/** Undefined for no reverb. Only the echo and the delay have a delay, 1 to 127, and a feedback, 0 to 127. */
export function presetOf(type: number, delay?: number, feedback?: number): Preset | undefined {
  const preset = PRESETS.at(type);
  if (!preset || !hasDelay(type)) return preset;
  const wall = feedback === undefined ? preset.wall : toS16(Math.floor((0x8100 * feedback) / FULL));
  return { ...withDelay(preset, delay ?? FULL), wall };
}
