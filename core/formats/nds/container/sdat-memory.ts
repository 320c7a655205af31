import { itemCount, TABLE_START } from '../bank/offset-table';
import { Bank, SBNK_SLOT } from '../bank/sbnk';
import type { Item, SdatIndex } from './sdat-index';
import { type GroupMember, LOADS, type Player } from './sdat-lists';
import { bankFiles, bankParts } from './sdat-songs';

// The sizes are those of the sound library's heap, which gives out multiples of 32 bytes and keeps a head for each.
const BLOCK_OVERHEAD = 64;
const HEAP_OVERHEAD = 108;
const SINGLE_WAVE_ENTRY = 8;
const roundUp = (size: number): number => Math.ceil(size / 32) * 32;
export const costOf = (size: number): number => roundUp(size) + BLOCK_OVERHEAD;

/** What has to be in memory: the bytes of each file or single wave, under a key that tells it from the others. */
export type Load = ReadonlyMap<string, number>;

export function bytesOf(load: Load): number {
  return [...load.values()].reduce((sum, bytes) => sum + bytes, 0);
}

export function usableHeap({ heapSize }: Player): number {
  return Math.max(0, heapSize - HEAP_OVERHEAD);
}

/** What a player's heaps, one for each of its sequences, take from the game's sound heap. */
export function playerCost({ heapSize, maxSequences }: Player): number {
  return heapSize === 0 ? 0 : maxSequences * (roundUp(heapSize + 20) + 32);
}

/** Works out what loading the items of an SDAT takes. */
export class Memory {
  private readonly wavesByBank = new Map<number, Load>();

  constructor(private readonly sdat: SdatIndex) {}

  /** `flags` are those of LOADS. An item that the SDAT lacks takes nothing. */
  loadOf({ kind, index, flags }: Omit<GroupMember, 'at'>): Load {
    const { sdat } = this;
    const file = (flag: number, item: Item | undefined): [string, number][] =>
      item && flags & flag ? [this.entryOf(item)] : [];
    switch (kind) {
      case 'sequence': {
        const item = sdat.sequences.get(index);
        const bank = item ? this.loadOf({ kind: 'bank', index: item.play.bank, flags }) : [];
        return new Map([...file(LOADS.sequence, item), ...bank]);
      }
      case 'bank':
        return new Map([
          ...file(LOADS.bank, sdat.banks.get(index)),
          ...(flags & LOADS.waves ? this.wavesOf(index) : []),
        ]);
      case 'wave archive':
        return new Map(file(LOADS.waves, sdat.waveArchives.get(index)));
      case 'sequence archive':
        return new Map(file(LOADS.sequenceArchive, sdat.archives.get(index)));
      case undefined:
        return new Map();
    }
  }

  loadOfAll(members: readonly GroupMember[]): Load {
    return new Map(members.flatMap((member) => [...this.loadOf(member)]));
  }

  private entryOf({ fileId }: Item): [string, number] {
    return [`file ${fileId}`, costOf(this.sdat.files[fileId].size)];
  }

  /** Of an archive that is loaded wave by wave, all that the bank refers to counts, played or not. */
  private wavesOf(bankNumber: number): Load {
    const known = this.wavesByBank.get(bankNumber);
    if (known) return known;
    const { sdat } = this;
    const load = new Map<string, number>();
    const singly = new Map<number, number>();
    for (const { slot, item } of bankParts(sdat, bankNumber)) {
      if (slot === SBNK_SLOT) continue;
      if (!sdat.waveArchives.get(item.index)?.loadsSingly) {
        load.set(...this.entryOf(item));
        continue;
      }
      singly.set(slot, item.fileId);
      const count = itemCount(sdat.file(item.fileId));
      load.set(`table ${item.fileId}`, costOf(TABLE_START + SINGLE_WAVE_ENTRY * count));
    }
    const bank = new Bank(bankFiles(sdat, bankNumber));
    for (let program = 0; singly.size > 0 && program < itemCount(bank.bytes); program++) {
      for (const { region } of bank.hasProgram(program) ? bank.regionsOf(program) : []) {
        const { sample } = region;
        const wave = sample && singly.has(sample.slot) && bank.waveOf(sample);
        if (wave) load.set(`wave ${singly.get(sample.slot)} ${sample.index}`, costOf(wave.stored.length));
      }
    }
    this.wavesByBank.set(bankNumber, load);
    return load;
  }
}

/** The smallest heap that has room for this many bytes. */
export function heapSizeFor(bytes: number): number {
  return bytes + HEAP_OVERHEAD;
}
