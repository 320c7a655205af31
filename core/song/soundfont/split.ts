// A SoundFont in two halves: the host keeps the file, and a page gets its tables and only the samples that it plays.
// Import this only on demand, as `load` is.
import type { BasicPreset, BasicSample, BasicSoundBank, BasicZone } from 'spessasynth_core';
import { hasText } from '../../base/bytes';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { guessedSteering } from '../playback/guess-drums';
import { type EventSynthFactory, startRun } from '../playback/start-run';
import { timelineOf } from '../playback/timeline';
import { parseSoundFont } from './load';
import { type SampleSupply, SoundFontSynth } from './synth';
import { withoutSamples } from './vet';

const NO_SOUND = new Float32Array(1);

export interface WholeSoundFont {
  /** An SF2 file with every preset and no sample data. Samples are known by their place in it. */
  readonly tables: Uint8Array;
  readonly synth: EventSynthFactory;
  /** Those that a song plays up to the end of its loop's second turn, in the order that it first does. */
  samplesOf(song: Song, performance: Performance): number[];
  /** Decoded, as 16-bit little-endian. Empty if there is no such sample, or it is damaged. */
  pcm(sample: number): Uint8Array;
}

/** What it gives lists the place of each sample that a note sounds. */
function sampleFinder(
  bank: BasicSoundBank,
): (preset: BasicPreset, key: number, velocity: number) => number[] {
  const places = new Map<BasicSample, number>(bank.samples.map((sample, place) => [sample, place]));
  return (preset, key, velocity) => {
    const sounding = <Zone extends BasicZone>(owner: { zones: Zone[]; globalZone: BasicZone }): Zone[] =>
      owner.zones.filter((zone) => {
        const keys = (zone.hasKeyRange ? zone : owner.globalZone).keyRange;
        const velocities = (zone.hasVelRange ? zone : owner.globalZone).velRange;
        return key >= keys.min && key <= keys.max && velocity >= velocities.min && velocity <= velocities.max;
      });
    return sounding(preset).flatMap(({ instrument }) =>
      sounding(instrument).flatMap(({ sample }) => places.get(sample) ?? []),
    );
  };
}

/** It offers every note to its supply, which a synth that is seeking does not. */
class Surveyor extends SoundFontSynth {
  override skip(): void {}
}

/** Throws InputError if the file cannot be played. */
export async function splitSoundFont(bytes: Uint8Array): Promise<WholeSoundFont> {
  const bank = await parseSoundFont(bytes);
  if (hasText(bytes, 8, 'DLS ')) return splitSoundFont(new Uint8Array(bank.writeSF2()));
  return wholeSoundFont(bank, withoutSamples(bytes));
}

/** Apart from `splitSoundFont`, so that it does not keep the file's bytes alive. */
function wholeSoundFont(bank: BasicSoundBank, tables: Uint8Array): WholeSoundFont {
  const samplesAt = sampleFinder(bank);
  return {
    tables,
    synth: (format, song) => new SoundFontSynth(bank, format, song),
    samplesOf(song, performance) {
      const found = new Set<number>();
      const supply: SampleSupply = (...note) => {
        for (const sample of samplesAt(...note)) found.add(sample);
        return false;
      };
      const { seconds, loopStart = seconds } = timelineOf(performance);
      const heard = { ...song, steering: guessedSteering(song.format, song, () => performance) };
      const run = startRun(heard, (format) => new Surveyor(bank, format, heard, supply));
      run.skipTo(Math.ceil((2 * seconds - loopStart) * song.format.audio.sampleRate));
      return [...found];
    },
    pcm(sample) {
      try {
        return new Uint8Array(bank.samples.at(sample)?.getRawData(false) ?? []);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        return new Uint8Array();
      }
    },
  };
}

/** The page's half. A note whose samples it lacks waits for them. */
export class PartialSoundFont {
  private readonly present = new Set<number>();
  /** What notes have asked for in vain, and whether a song's note has. */
  private readonly lacking = new Map<number, boolean>();
  private readonly samplesAt: ReturnType<typeof sampleFinder>;

  private constructor(private readonly bank: BasicSoundBank) {
    this.samplesAt = sampleFinder(bank);
  }

  static async of(tables: Uint8Array): Promise<PartialSoundFont> {
    return new PartialSoundFont(await parseSoundFont(tables));
  }

  get wanted(): number[] {
    return [...this.lacking.keys()];
  }

  /** The song must not go on, or it would lose a note. */
  get holdsSongUp(): boolean {
    for (const isSongs of this.lacking.values()) if (isSongs) return true;
    return false;
  }

  synthFor(player: 'song' | 'keys'): EventSynthFactory {
    const supply: SampleSupply = (...note) => {
      const missing = this.samplesAt(...note).filter((sample) => !this.present.has(sample));
      for (const sample of missing)
        this.lacking.set(sample, player === 'song' || this.lacking.get(sample) === true);
      return missing.length === 0;
    };
    return (format, song) => new SoundFontSynth(this.bank, format, song, supply);
  }

  /** Without `data`, it lets the sample go. */
  set(place: number, data: Float32Array | undefined): void {
    const sample = this.bank.samples.at(place);
    sample?.setAudioData(data?.length ? data : NO_SOUND, sample.sampleRate);
    this.lacking.delete(place);
    if (data) this.present.add(place);
    else this.present.delete(place);
  }
}
