import { toS16, u16beAt } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { field, flag } from './layer';

export const PROGRAM_BYTES = 0x540;
const STEP_COUNT = 128;
/** Offsets in an EXB file, which starts with its name. */
export const EXB = {
  ringCode: 0x20,
  tableCount: 0x21,
  coefficients: 0x40,
  addresses: 0xc0,
  steps: 0x140,
} as const;
export const SHORTEST_RING = 8192;
const LARGEST_RING_CODE = 3;

/** Where the values of IRA start. Those below choose a word that was fetched from the ring. */
export const INPUT = { sends: 32, cdAudio: 48, unchanged: 50 } as const;
/** Values of YSEL and of SHIFT. */
export const FACTOR = { fraction: 0, coefficient: 1, heldHigh: 2, heldLow: 3 } as const;
export const SHIFT = { clamped: 0, doubledClamped: 1, doubledWrapped: 2, wrapped: 3 } as const;

/** One instruction of the DSP. A place to write is undefined if the step does not write there. */
export interface Step {
  /** IRA and TRA. */
  readonly input: number;
  readonly tempRead: number;
  /** XSEL: the input is multiplied, and not the temporary. */
  readonly multipliesInput: boolean;
  /** YSEL, and the coefficient that CRA picks, where 4096 is 1. */
  readonly factor: number;
  readonly coefficient: number;
  /** ZERO and BSEL, and NEGB. */
  readonly addend: 'zero' | 'accumulator' | 'temp';
  readonly negates: boolean;
  readonly shift: number;
  /** TWA, EWA and IWA. */
  readonly tempWrite: number | undefined;
  readonly output: number | undefined;
  readonly fetchedWrite: number | undefined;
  /** YRL, FRCL and ADRL. */
  readonly holdsFactor: boolean;
  readonly holdsFraction: boolean;
  readonly holdsOffset: boolean;
  /** MRD and MWT. */
  readonly readsRing: boolean;
  readonly writesRing: boolean;
  /** In words: the address that MASA picks, plus NXADR. */
  readonly address: number;
  /** ADREB, TABLE and NOFL. */
  readonly addsOffset: boolean;
  readonly isTable: boolean;
  readonly isUnpacked: boolean;
}

export interface EffectProgram {
  readonly ringWords: number;
  readonly steps: readonly Step[];
  /** The sends that it reads and the outputs that it writes, by number. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

function readStep(bytes: Uint8Array, index: number): Step {
  const [first, second, third, fourth] = [0, 2, 4, 6].map((at) => u16beAt(bytes, EXB.steps + 8 * index + at));
  return {
    input: field(second, 6, 6),
    tempRead: field(first, 8, 7),
    multipliesInput: flag(second, 15),
    factor: field(second, 13, 2),
    coefficient: toS16(u16beAt(bytes, EXB.coefficients + 2 * field(fourth, 9, 6))) >> 3,
    addend: flag(third, 1) ? 'zero' : flag(third, 0) ? 'accumulator' : 'temp',
    negates: flag(third, 2),
    shift: field(third, 4, 2),
    tempWrite: flag(first, 7) ? field(first, 0, 7) : undefined,
    output: flag(third, 12) ? field(third, 8, 4) : undefined,
    fetchedWrite: flag(second, 5) ? field(second, 0, 5) : undefined,
    holdsFactor: flag(third, 3),
    holdsFraction: flag(third, 6),
    holdsOffset: flag(third, 7),
    readsRing: flag(third, 13),
    writesRing: flag(third, 14),
    address: u16beAt(bytes, EXB.addresses + 2 * field(fourth, 2, 5)) + field(fourth, 0, 1),
    addsOffset: flag(fourth, 1),
    isTable: flag(third, 15),
    isUnpacked: flag(fourth, 8),
  };
}

/** Why some bytes are no effect program, as the end of a sentence. The format has no magic, so this is all that can be asked. */
export function whyNoProgram(bytes: Uint8Array): string | undefined {
  if (bytes.length < PROGRAM_BYTES)
    return `it has ${bytes.length} bytes, and a program takes ${PROGRAM_BYTES}`;
  const code = bytes[EXB.ringCode];
  return code > LARGEST_RING_CODE
    ? `its ring length code, at 0x0020, is ${code} and not 0 to ${LARGEST_RING_CODE}`
    : undefined;
}

/** Undefined if the bytes are none. Remembered, since every seek starts the song anew. */
export const readEffectProgram = remembered((bytes: Uint8Array): EffectProgram | undefined => {
  if (whyNoProgram(bytes) !== undefined) return undefined;
  const steps = Array.from({ length: STEP_COUNT }, (_, index) => readStep(bytes, index));
  const sends = steps.filter(({ input }) => input >= INPUT.sends && input < INPUT.cdAudio);
  return {
    ringWords: SHORTEST_RING << bytes[EXB.ringCode],
    steps,
    inputs: [...new Set(sends.map(({ input }) => input - INPUT.sends))],
    outputs: [...new Set(steps.flatMap(({ output }) => output ?? []))],
  };
});
