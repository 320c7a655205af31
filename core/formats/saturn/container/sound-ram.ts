import { u32beAt } from '../../../base/bytes';
import type { BankFile } from '../../../model/song';
import { ANY_NUMBER, TONE_BANK_NUMBERS, toneBankFor } from '../bank/bank-numbers';
import { mixerFile, PROGRAM_NUMBERS, programFile } from '../bank/effect-files';
import { PROGRAM_BYTES, readEffectProgram } from '../bank/effect-program';
import { readToneBank, scanForToneBanks } from '../bank/tone-bank';
import { Measurer, scanForSequences } from '../decode/detect';
import { DRIVER, NO_PROGRAM } from '../layout/settings';
import { isBank } from '../layout/structure';

const AREA_MAP = { address: 0x500, entries: 32, entryBytes: 8, end: 0xff };
const AREA_KIND = { toneBank: 0, sequenceBank: 1, effectProgram: 2 };
const ADDRESS_MASK = 0xfffff;
const COMMANDS = {
  address: 0x700,
  count: 8,
  bytes: 16,
  start: 0x01,
  volume: 0x05,
  effect: 0x83,
  mixer: 0x87,
};
const DRIVER_TEXT = { address: 0x1000, bytes: 256 };

export interface SequenceBank {
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** What an image of sound RAM holds, as Sega's driver would see it. */
export interface SoundRam {
  /** Each from the lowest number up. */
  readonly sequenceBanks: readonly SequenceBank[];
  readonly toneBanks: readonly BankFile[];
  /** The effect programs, and the mixer that the waiting commands choose. Empty if no program does anything. */
  readonly effects: readonly BankFile[];
  /** The song of the waiting start command. */
  readonly started?: { readonly bank: number; readonly song: number };
  /** For every song: the driver's version if it says, and the volume and effect program of the waiting commands. */
  readonly settings: Record<string, number>;
  /** Whether the area map was of no use for sequences or tone banks, so that they were searched for. */
  readonly wasSearched: boolean;
}

interface Area {
  readonly number: number;
  readonly address: number;
  /** Reserved, not used; areas can overlap. */
  readonly room: number;
}

/** The loaded areas of one kind. The first entry for a number counts. */
function areasOf(ram: Uint8Array, kind: number): Area[] {
  const areas = new Map<number, Area>();
  for (let entry = 0; entry < AREA_MAP.entries; entry++) {
    const at = AREA_MAP.address + entry * AREA_MAP.entryBytes;
    if (ram[at] === AREA_MAP.end) break;
    const number = ram[at] & 15;
    const isLoaded = ram[at + 4] >= 0x80;
    if (((ram[at] >> 4) & 7) !== kind || !isLoaded || areas.has(number)) continue;
    areas.set(number, {
      number,
      address: u32beAt(ram, at) & ADDRESS_MASK,
      room: u32beAt(ram, at + 4) & ADDRESS_MASK,
    });
  }
  return [...areas.values()].sort((a, b) => a.number - b.number);
}

function mappedSequenceBanks(ram: Uint8Array): SequenceBank[] {
  return areasOf(ram, AREA_KIND.sequenceBank).flatMap(({ number, address }) => {
    const rest = ram.subarray(address);
    const end = isBank(rest) ? new Measurer(rest).bank(0)?.end : undefined;
    return end === undefined ? [] : [{ number, bytes: rest.subarray(0, end) }];
  });
}

const toneFile = (number: number, bytes: Uint8Array): BankFile => ({
  name: `tone bank ${number}`,
  bytes,
  slot: number,
});

function mappedToneBanks(ram: Uint8Array): BankFile[] {
  return areasOf(ram, AREA_KIND.toneBank).flatMap(({ number, address, room }) => {
    const size = readToneBank(ram.subarray(address))?.size;
    // The chip reads a little past a sample's end, so what lies there is kept.
    return size === undefined
      ? []
      : [toneFile(number, ram.subarray(address, address + Math.max(size, room)))];
  });
}

function waitingCommands(ram: Uint8Array, code: number): Uint8Array[] {
  return Array.from({ length: COMMANDS.count }, (_, index) => {
    const at = COMMANDS.address + index * COMMANDS.bytes;
    return ram.subarray(at, at + COMMANDS.bytes);
  }).filter((command) => command[0] === code);
}

function effectsIn(ram: Uint8Array, toneBanks: readonly BankFile[]): BankFile[] {
  const programs = areasOf(ram, AREA_KIND.effectProgram)
    .map(({ number, address }) =>
      programFile(
        { name: `effect program ${number}`, bytes: ram.subarray(address, address + PROGRAM_BYTES) },
        number,
      ),
    )
    .filter(({ bytes }) => readEffectProgram(bytes));
  if (!programs.some(({ bytes }) => readEffectProgram(bytes)?.outputs.length)) return [];
  // Bytes 2 on of the command are tone bank and mixer. Without one, every return is silent.
  const command = waitingCommands(ram, COMMANDS.mixer).at(-1);
  return [...programs, mixerFile((command && toneBankFor(toneBanks, command[2])?.mixerAt(command[3])) ?? [])];
}

function driverVersion(ram: Uint8Array): number {
  const text = String.fromCharCode(
    ...ram.subarray(DRIVER_TEXT.address, DRIVER_TEXT.address + DRIVER_TEXT.bytes),
  );
  const major = /ver[-. ]?([12])\.\d/i.exec(text)?.[1];
  return major === undefined ? DRIVER.guess : major === '1' ? DRIVER.version1 : DRIVER.version2;
}

export function readSoundRam(ram: Uint8Array): SoundRam {
  let sequenceBanks = mappedSequenceBanks(ram);
  let toneBanks = mappedToneBanks(ram);
  const wasSearched = sequenceBanks.length === 0 || toneBanks.length === 0;
  if (sequenceBanks.length === 0) {
    sequenceBanks = scanForSequences(ram).map(({ offset, size }, number) => ({
      number,
      bytes: ram.subarray(offset, offset + size),
    }));
  }
  if (toneBanks.length === 0) {
    toneBanks = scanForToneBanks(ram, TONE_BANK_NUMBERS).map(({ bytes }, number) => toneFile(number, bytes));
    if (toneBanks.length > 0) toneBanks[0] = { ...toneBanks[0], slot: ANY_NUMBER };
  }
  // Bytes 2 on of a start are player, bank and song, and of a volume command player and volume.
  const start = waitingCommands(ram, COMMANDS.start).at(0);
  const volume = waitingCommands(ram, COMMANDS.volume).findLast((command) => command[2] === start?.[2]);
  const effects = effectsIn(ram, toneBanks);
  const loaded = waitingCommands(ram, COMMANDS.effect).findLast((command) => command[2] < PROGRAM_NUMBERS);
  return {
    sequenceBanks,
    toneBanks,
    effects,
    started: start && { bank: start[3], song: start[4] },
    settings: {
      driver: driverVersion(ram),
      ...(volume && { songVolume: volume[3] }),
      ...(effects.length > 0 && { effectProgram: loaded?.[2] ?? NO_PROGRAM }),
    },
    wasSearched,
  };
}
