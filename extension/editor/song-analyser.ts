import { sameBytes } from '../../core/bytes/read';
import type { SongEntry } from '../../core/model/archive';
import type { Listing } from '../../core/model/listing';
import { NO_STEERING, type Song, type Steering } from '../../core/model/song';
import { analyse } from '../../core/performance/analyse';
import { type PackedAnalysis, packAnalysis } from '../../core/protocol/packed-analysis';
import type { LoadedSong, SongLoader } from '../sound/song-loader';

export interface AnalysedSong extends LoadedSong {
  readonly listing: Listing;
  readonly packed: PackedAnalysis;
}

type Code = Pick<Song, 'format' | 'entry' | 'bytes'>;

function isSameCode(a: Code, b: Code): boolean {
  return a.format === b.format && a.entry === b.entry && sameBytes(a.bytes, b.bytes);
}

/** Loads and analyses the songs of one page, using once whatever was worked out ahead. */
export class SongAnalyser {
  private ahead?: { readonly entry: SongEntry; readonly result: Promise<AnalysedSong> };
  private decoded?: { readonly code: Code; readonly listing: Listing };

  constructor(private readonly loader: SongLoader) {}

  /** Starts on a song that is likely to be asked for next. A failure waits until it is. */
  startOn(entry: SongEntry): void {
    const result = this.analyse(entry, NO_STEERING);
    result.catch(() => undefined);
    this.ahead = { entry, result };
  }

  /** Call when the file, its bank or its settings have changed. */
  dropStarted(): void {
    this.ahead = undefined;
  }

  /** Takes the listing of bytes that are about to be asked for. */
  offer(code: Code, listing: Listing): void {
    this.decoded = { code, listing };
  }

  async analyse(entry: SongEntry, steering: Steering): Promise<AnalysedSong> {
    const { ahead, decoded } = this;
    this.ahead = this.decoded = undefined;
    if (ahead?.entry === entry && steering === NO_STEERING) return ahead.result;
    const loaded = await this.loader.load(entry, steering);
    const known = decoded && isSameCode(decoded.code, loaded.song) ? decoded.listing : undefined;
    const analysis = analyse(loaded.song, {}, known);
    return { ...loaded, listing: analysis.listing, packed: packAnalysis(analysis) };
  }
}
