import { u16leAt, u8At } from '../../../base/bytes';
import type { BankFile } from '../../../model/song';
import { attackRate, fallRate, squaredLevel } from '../layout/driver-tables';
import type { Instruments, Region } from './instruments';
import { itemWord } from './offset-table';
import { type StoredWave, WaveArchive } from './swar';
import { NOISE_WAVE, SQUARE_WAVES, type Wave } from './wave';

/** The slot of the SBNK among a bank's files. Its wave archives are in 0 to 3. */
export const SBNK_SLOT = -1;
export const KEY_COUNT = 128;

export const TYPE = { sample: 1, square: 2, noise: 3, drumSet: 16, keySplit: 17 } as const;
export const REGION_SIZE = 10;
/** A region in a drum set or key split has its type and a spare byte before it. */
const TYPED_REGION_SIZE = 2 + REGION_SIZE;
export const SPLIT_COUNT = 8;
/** As a region's release. */
const IGNORE_LENGTH = 255;

export interface SampleReference {
  readonly slot: number;
  readonly index: number;
}

export interface BankRegion extends Region {
  /** Absent for a square wave or noise. */
  readonly sample?: SampleReference;
  /** Of its bytes in the SBNK. */
  readonly offset: number;
}

/** A region with the keys that play it, both included. */
export interface KeyedRegion {
  readonly lowestKey: number;
  readonly highestKey: number;
  readonly region: BankRegion;
}

/** An SBNK with its wave archives. Nothing is read until a note needs it. */
export class Bank implements Instruments {
  readonly bytes: Uint8Array;
  /** By type and offset. */
  private readonly regions = new Map<number, BankRegion>();

  constructor(private readonly files: readonly BankFile[]) {
    this.bytes = this.fileIn(SBNK_SLOT)?.bytes ?? new Uint8Array();
  }

  fileIn(slot: number): BankFile | undefined {
    return this.files.find((file) => file.slot === slot);
  }

  /** One of TYPE in a sound file, or 0 for none. */
  typeOf(program: number): number {
    return itemWord(this.bytes, program) & 0xff;
  }

  hasProgram(program: number): boolean {
    return this.typeOf(program) !== 0;
  }

  /** From the lowest key up. */
  regionsOf(program: number): KeyedRegion[] {
    const regions: { lowestKey: number; highestKey: number; region: BankRegion }[] = [];
    for (let key = 0; key < KEY_COUNT; key++) {
      const region = this.regionFor(program, key);
      const last = regions.at(-1);
      if (last && last.region === region) last.highestKey = key;
      else if (region) regions.push({ lowestKey: key, highestKey: key, region });
    }
    return regions;
  }

  waveOf({ slot, index }: SampleReference): StoredWave | undefined {
    const file = this.fileIn(slot);
    return file && WaveArchive.of(file.bytes).wave(index);
  }

  regionFor(program: number, key: number): BankRegion | undefined {
    const { bytes } = this;
    const word = itemWord(bytes, program);
    const type = word & 0xff;
    const offset = word >>> 8;
    if (type === TYPE.drumSet) {
      const lowest = u8At(bytes, offset);
      const isInSet = key >= lowest && key <= u8At(bytes, offset + 1);
      return isInSet ? this.typedRegionAt(offset + 2 + (key - lowest) * TYPED_REGION_SIZE) : undefined;
    }
    if (type !== TYPE.keySplit) return this.regionAt(type, offset);
    for (let split = 0; split < SPLIT_COUNT; split++) {
      if (key <= u8At(bytes, offset + split))
        return this.typedRegionAt(offset + SPLIT_COUNT + split * TYPED_REGION_SIZE);
    }
    return undefined;
  }

  private typedRegionAt(offset: number): BankRegion | undefined {
    return this.regionAt(u8At(this.bytes, offset), offset + 2);
  }

  private regionAt(type: number, offset: number): BankRegion | undefined {
    if (type < TYPE.sample || type > TYPE.noise || offset + REGION_SIZE > this.bytes.length) return undefined;
    const id = offset * 4 + type;
    let region = this.regions.get(id);
    if (!region) this.regions.set(id, (region = this.readRegion(type, offset)));
    return region;
  }

  private readRegion(type: number, offset: number): BankRegion {
    const index = u16leAt(this.bytes, offset);
    const sample = type === TYPE.sample ? { slot: u16leAt(this.bytes, offset + 2), index } : undefined;
    const generated: Wave = type === TYPE.square ? SQUARE_WAVES[index % SQUARE_WAVES.length] : NOISE_WAVE;
    const [rootKey, attack, decay, sustain, release, pan] = this.bytes.subarray(
      offset + 4,
      offset + REGION_SIZE,
    );
    return {
      wave: sample ? this.waveOf(sample) : generated,
      rootKey,
      attackRate: attackRate(attack),
      decayRate: fallRate(decay),
      sustainLevel: squaredLevel(sustain),
      releaseRate: fallRate(release === IGNORE_LENGTH ? 0 : release),
      ignoresLength: release === IGNORE_LENGTH,
      pan,
      sample,
      offset,
    };
  }
}
