import { concatBytes } from '../../../base/bytes';
import type { BankFile, Song } from '../../../model/song';
import { itemCount, TABLE_COUNT, TABLE_START } from '../bank/offset-table';
import { Bank, KEY_COUNT, SBNK_SLOT } from '../bank/sbnk';
import type { StoredWave } from '../bank/swar';
import { Survey } from '../decode/survey';
import { BLOCK_START, type Code } from '../layout/file-layout';

const FILE_SIZE_FIELD = 0x08;
const BLOCK_SIZE_FIELD = 0x14;

/** The programs below `count` that lie in any of the ranges. */
function programsIn(ranges: Survey['programs'], count: number): number[] {
  const programs: number[] = [];
  let next = 0;
  for (const [lowest, highest] of [...ranges].sort(([a], [b]) => a - b)) {
    for (next = Math.max(next, lowest); next <= highest && next < count; next++) programs.push(next);
  }
  return programs;
}

/** A wave archive with only these waves, under the same numbers. */
function withOnly(bytes: Uint8Array, waves: ReadonlyMap<number, StoredWave>): Uint8Array {
  const count = itemCount(bytes);
  const offsets = new Map<StoredWave, number>();
  let size = TABLE_START + 4 * count;
  for (const wave of new Set(waves.values())) {
    offsets.set(wave, size);
    size += wave.stored.length;
  }
  // A wave that is cut short relies on the end of the file to say so.
  if (size >= bytes.length || [...offsets.keys()].some(({ isCut }) => isCut)) return bytes;
  const trimmed = concatBytes([
    bytes.subarray(0, TABLE_START),
    new Uint8Array(4 * count),
    ...[...offsets.keys()].map(({ stored }) => stored),
  ]);
  const view = new DataView(trimmed.buffer);
  view.setUint32(FILE_SIZE_FIELD, size, true);
  view.setUint32(BLOCK_SIZE_FIELD, size - BLOCK_START, true);
  view.setUint32(TABLE_COUNT, count, true);
  for (const [index, wave] of waves) view.setUint32(TABLE_START + 4 * index, offsets.get(wave) ?? 0, true);
  return trimmed;
}

/** Keeps every sample of every program that the song can choose, whatever its variables and seed. */
export function trimBank(song: Song, code: Code): BankFile[] {
  const bank = new Bank(song.bank);
  const programCount = itemCount(bank.fileIn(SBNK_SLOT)?.bytes ?? new Uint8Array());
  const needed = new Map(song.bank.map(({ slot }) => [slot, new Map<number, StoredWave>()]));
  for (const program of programsIn(new Survey(code).programs, programCount)) {
    for (let key = 0; key < KEY_COUNT && bank.hasProgram(program); key++) {
      const sample = bank.regionFor(program, key)?.sample;
      const wave = sample && bank.waveOf(sample);
      if (wave) needed.get(sample.slot)?.set(sample.index, wave);
    }
  }
  return song.bank.map((file) =>
    file.slot === SBNK_SLOT
      ? file
      : { ...file, bytes: withOnly(file.bytes, needed.get(file.slot) ?? new Map()) },
  );
}
