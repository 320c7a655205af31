import { sameBytes } from '../../core/bytes/read';
import { formatById } from '../../core/formats/registry';
import { patchedListing } from '../../core/listing/patched-listing';
import type { SongEntry } from '../../core/model/archive';
import type { Listing } from '../../core/model/listing';
import { NO_STEERING, type Song, type Steering } from '../../core/model/song';
import { analyse, type Analysis } from '../../core/performance/analyse';
import { packAnalysis } from '../../core/protocol/pack-analysis';
import type { PackedAnalysis } from '../../core/protocol/packed-analysis';
import type { LoadedSong, SongLoader } from '../sound/song-loader';

export interface AnalysedSong extends LoadedSong {
  /** As decoded, which is what edits are made against. */
  readonly listing: Listing;
  readonly analysis: Analysis;
  /** The whole analysis, if there was time to pack it ahead. */
  readonly packed?: PackedAnalysis;
}

type Code = Pick<Song, 'format' | 'entry' | 'bytes'>;

/** Loads and analyses the songs of one page, using whatever was worked out ahead or for the last one. */
export class SongAnalyser {
  private ahead?: { readonly entry: SongEntry; readonly result: Promise<AnalysedSong> };
  private decoded?: { readonly code: Code; readonly listing: Listing };

  constructor(private readonly loader: SongLoader) {}

  /** Starts on a song that is likely to be asked for next. A failure waits until it is. */
  startOn(entry: SongEntry): void {
    const result = this.analyse(entry, NO_STEERING).then((analysed) => ({
      ...analysed,
      packed: packAnalysis(analysed.analysis),
    }));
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
    const { ahead } = this;
    this.ahead = undefined;
    if (ahead?.entry === entry && steering === NO_STEERING) return ahead.result;
    const loaded = await this.loader.load(entry, steering);
    const listing = this.listingOf(loaded.song);
    this.offer(loaded.song, listing);
    return { ...loaded, listing, analysis: analyse(loaded.song, {}, listing) };
  }

  private listingOf({ format: id, entry, bytes }: Code): Listing {
    const format = formatById(id);
    const known = this.decoded;
    if (known?.code.format !== id || known.code.entry !== entry) return format.decode(bytes, entry);
    if (sameBytes(known.code.bytes, bytes)) return known.listing;
    return patchedListing(format, known.listing, known.code.bytes, bytes) ?? format.decode(bytes, entry);
  }
}
