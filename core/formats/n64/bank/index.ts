// A Zelda song's own bank: a .zbank, its .bankmeta, and the samples that do not come from the game.
import { toS16, u16beAt, u32beAt, u8At } from '../../../base/bytes';
import { kept, remembered } from '../../../base/cache';
import { baseName } from '../../../base/file-names';
import { hexOffset } from '../../../base/numbers';
import { DiagnosticList } from '../../../kit/listing/diagnostic-list';
import type { Diagnostic } from '../../../model/diagnostic';
import type { Sample } from '../../../model/instruments';
import type { BankFile } from '../../../model/song';
import { DRUM_KIT, EFFECTS, SAMPLE_RATE } from '../layout/games';
import { envelopeAt, type EnvelopePoints } from './envelope';
import { decodeVadpcm, FRAME_SAMPLES, frameSize } from './vadpcm';

/** The slots of a bank's files. That of a sample's file is the offset of its header in the .zbank. */
export const SLOT = { bank: -1, counts: -2 } as const;

const INSTRUMENT_SIZE = 32;
const DRUM_SIZE = 16;
const SOUND_SIZE = 8;
const SAMPLE_SIZE = 16;
const CODECS = { plain: 0, small: 3 };
const MOST_PREDICTORS = 16;
/** The driver's own bound on a pitch ratio is far lower. */
const HIGHEST_TUNING = 1024;

/** What one note plays. */
export interface BankSound {
  /** The offset of its sample's header. */
  readonly header: number;
  /** Undefined if it is in the game's ROM. */
  readonly sample: Sample | undefined;
  /** Known even for a sample of the ROM. */
  readonly loops: boolean;
  /** The sample's rate at middle C, over the rate of the mix. */
  readonly tuning: number;
  /** Absent for a sound effect, which has its channel's. */
  readonly shape?: { readonly envelope: EnvelopePoints; readonly releaseRate: number };
  /** A drum's. */
  readonly pan?: number;
}

export interface BankInstrument {
  /** The pitches of the middle sound. */
  readonly lowest: number;
  readonly highest: number;
  /** Below those pitches, within them and above them. */
  readonly sounds: readonly (BankSound | undefined)[];
}

export class Bank {
  readonly name: string;
  readonly instruments: readonly (BankInstrument | undefined)[];
  readonly drums: readonly (BankSound | undefined)[];
  readonly effects: readonly (BankSound | undefined)[];
  private readonly bytes: Uint8Array;
  private readonly samples = new Map<number, Sample | undefined>();
  private readonly faults = new DiagnosticList();

  constructor(private readonly files: readonly BankFile[]) {
    const file = files.find(({ slot }) => slot === SLOT.bank);
    const counts = files.find(({ slot }) => slot === SLOT.counts)?.bytes ?? new Uint8Array();
    this.name = file?.name ?? 'The bank';
    const bytes = (this.bytes = file?.bytes ?? new Uint8Array());
    const listOf = <Item>(count: number, read: (index: number) => Item): Item[] =>
      Array.from({ length: count }, (_, index) => read(index));
    const [drumList, effectList] = [u32beAt(bytes, 0), u32beAt(bytes, 4)];
    this.instruments = listOf(Math.min(EFFECTS, u8At(counts, 4)), (index) =>
      this.instrumentAt(u32beAt(bytes, 8 + 4 * index)),
    );
    this.drums = listOf(drumList && u8At(counts, 5), (index) =>
      this.drumAt(u32beAt(bytes, drumList + 4 * index)),
    );
    const effectCount = Math.min(u16beAt(counts, 6), bytes.length / SOUND_SIZE);
    this.effects = listOf(effectList && effectCount, (index) =>
      this.soundAt(effectList + SOUND_SIZE * index),
    );
  }

  get diagnostics(): Diagnostic[] {
    return this.faults.sorted();
  }

  /** Undefined if the bank has nothing there. `pitch` is a drum's or an effect's number. */
  soundOf(instrument: number, pitch: number): BankSound | undefined {
    if (instrument === DRUM_KIT) return this.drums.at(pitch);
    if (instrument === EFFECTS) return this.effects.at(pitch);
    const found = this.instruments.at(instrument);
    return found?.sounds[pitch < found.lowest ? 0 : pitch <= found.highest ? 1 : 2];
  }

  allSounds(): BankSound[] {
    const pitched = this.instruments.flatMap((instrument) => instrument?.sounds ?? []);
    return [...pitched, ...this.drums, ...this.effects].filter((sound) => sound !== undefined);
  }

  /** Where a sample lies among the game's, which is how a package ties a file to it. */
  addressOf({ header }: Pick<BankSound, 'header'>): number {
    return u32beAt(this.bytes, header + 4);
  }

  private warn(offset: number, message: string): void {
    this.faults.add({ severity: 'warning', offset, size: 0, message });
  }

  /** Whether an offset names something, and all of that is in the file. */
  private holds(offset: number, size: number, what: string): boolean {
    if (offset + size <= this.bytes.length) return offset > 0;
    if (offset > 0)
      this.warn(offset, `${this.name} has ${what} at ${hexOffset(offset)}, past its end. It is silent.`);
    return false;
  }

  private instrumentAt(at: number): BankInstrument | undefined {
    if (!this.holds(at, INSTRUMENT_SIZE, 'an instrument')) return undefined;
    const { bytes } = this;
    const shape = { envelope: envelopeAt(bytes, u32beAt(bytes, at + 4)), releaseRate: bytes[at + 3] };
    const [lowest, highest] = [bytes[at + 1], bytes[at + 2]];
    // A sound that no pitch reaches is often junk.
    const sounds = [lowest > 0, true, highest < 127].map((isReached, index) =>
      isReached ? this.soundAt(at + 8 + SOUND_SIZE * index, { shape }) : undefined,
    );
    return { lowest, highest, sounds };
  }

  private drumAt(at: number): BankSound | undefined {
    if (!this.holds(at, DRUM_SIZE, 'a drum')) return undefined;
    const { bytes } = this;
    const shape = { envelope: envelopeAt(bytes, u32beAt(bytes, at + 12)), releaseRate: bytes[at] };
    return this.soundAt(at + 4, { shape, pan: bytes[at + 1] });
  }

  private soundAt(at: number, traits?: Pick<BankSound, 'shape' | 'pan'>): BankSound | undefined {
    const { bytes } = this;
    const header = u32beAt(bytes, at);
    if (!this.holds(at, SOUND_SIZE, 'a sound') || !this.holds(header, SAMPLE_SIZE, 'a sample'))
      return undefined;
    const tuning = new DataView(bytes.buffer, bytes.byteOffset).getFloat32(at + 4);
    if (!(tuning > 0 && tuning < HIGHEST_TUNING)) return undefined;
    const loops = u32beAt(bytes, u32beAt(bytes, header + 8) + 8) !== 0;
    return {
      ...traits,
      header,
      loops,
      tuning,
      sample: kept(this.samples, header, () => this.sampleAt(header)),
    };
  }

  private sampleAt(header: number): Sample | undefined {
    const file = this.files.find(({ slot }) => slot === header);
    if (!file) return undefined;
    const { bytes } = this;
    const codec = bytes[header] >> 4;
    if (codec !== CODECS.plain && codec !== CODECS.small) {
      this.warn(
        header,
        `${this.name} stores ${file.name} in codec ${codec}, which cannot be played. A stand-in is used.`,
      );
      return undefined;
    }
    const isSmall = codec === CODECS.small;
    const [loop, book] = [u32beAt(bytes, header + 8), u32beAt(bytes, header + 12)];
    const [loopStart, end, repeats] = [0, 4, 8].map((field) => u32beAt(bytes, loop + field));
    const available = Math.ceil(file.bytes.length / frameSize(isSmall)) * FRAME_SAMPLES;
    if (end > available + FRAME_SAMPLES) {
      this.warn(header, `${file.name} has ${available} samples, where ${this.name} expects ${end}.`);
    }
    const length = Math.min(end, available);
    const predictors = Math.max(1, Math.min(MOST_PREDICTORS, u32beAt(bytes, book + 4)));
    let pcm: Int16Array | undefined;
    const decoded = (): Int16Array => {
      const coefficients = Int16Array.from({ length: 16 * predictors }, (_, at) =>
        toS16(u16beAt(bytes, book + 8 + 2 * at)),
      );
      return decodeVadpcm(file.bytes, coefficients, length, isSmall);
    };
    return {
      name: baseName(file.name),
      source: 'recorded',
      rate: SAMPLE_RATE,
      length,
      loopStart: repeats !== 0 && loopStart < length ? loopStart : undefined,
      encoding: isSmall ? '2-bit VADPCM' : 'VADPCM',
      size: file.bytes.length,
      pcm: () => (pcm ??= decoded()),
    };
  }
}

export const bankOf = remembered((files: readonly BankFile[]) => new Bank(files));
