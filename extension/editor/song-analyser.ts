import { sameBytes } from '../../core/base/bytes';
import type { SongEntry } from '../../core/model/archive';
import type { Listing } from '../../core/model/listing';
import type { Song, Steering } from '../../core/model/song';
import { analyse, type Analysis } from '../../core/song/analysis/analyse';
import { withSilenceTold } from '../../core/song/analysis/silence';
import { withAuthorLabels } from '../../core/song/assembly/author-labels';
import { patchedListing } from '../../core/song/reading/patched-listing';
import type { LoadedSong, SongLoader } from '../sound/song-loader';

export interface AnalysedSong extends LoadedSong {
  /** As decoded, which is what edits are made against. */
  readonly listing: Listing;
  readonly analysis: Analysis;
}

type Code = Pick<Song, 'format' | 'entry' | 'bytes'>;

/** Loads and analyses the songs of one page, decoding only what it must. */
export class SongAnalyser {
  private decoded?: { readonly code: Code; readonly listing: Listing };

  constructor(private readonly loader: SongLoader) {}

  /** Takes the listing of bytes that are about to be asked for. */
  offer(code: Code, listing: Listing): void {
    this.decoded = { code, listing };
  }

  async analyse(entry: SongEntry, steering: Steering): Promise<AnalysedSong> {
    const loaded = await this.loader.load(entry, steering);
    const listing = this.listingOf(loaded.song);
    this.offer(loaded.song, listing);
    const labelled = entry.labels ? withAuthorLabels(listing, entry.labels) : listing;
    return { ...loaded, listing, analysis: withSilenceTold(loaded.song, analyse(loaded.song, {}, labelled)) };
  }

  private listingOf({ format, entry, bytes }: Code): Listing {
    const known = this.decoded;
    if (known?.code.format !== format || known.code.entry !== entry) return format.decode(bytes, entry);
    if (sameBytes(known.code.bytes, bytes)) return known.listing;
    return patchedListing(format, known.listing, known.code.bytes, bytes) ?? format.decode(bytes, entry);
  }
}
