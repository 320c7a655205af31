import { sameBytes } from '../../core/base/bytes';
import type { SongEntry } from '../../core/model/archive';
import type { Listing } from '../../core/model/listing';
import type { Song, Steering } from '../../core/model/song';
import { analyse, type Analysis } from '../../core/song/analysis/analyse';
import { withSilenceTold } from '../../core/song/analysis/silence';
import { withAuthorLabels } from '../../core/song/assembly/author-labels';
import type { NameBook } from '../../core/song/names/book';
import { patchedListing } from '../../core/song/reading/patched-listing';
import type { SongFile } from '../document/song-file';
import type { LoadedSong } from '../sound/song-loader';

export interface AnalysedSong extends LoadedSong {
  /** As decoded but with the user's names, which is what edits are made against. */
  readonly listing: Listing;
  readonly analysis: Analysis;
}

type Code = Pick<Song, 'format' | 'entry' | 'bytes'>;

/** Loads and analyses the songs of one page, decoding only what it must. */
export class SongAnalyser {
  private decoded?: { readonly code: Code; readonly listing: Listing };

  private named?: {
    readonly from: Listing;
    readonly book: NameBook;
    readonly id: string;
    readonly listing: Listing;
  };

  constructor(private readonly file: Pick<SongFile, 'loader' | 'names' | 'archive'>) {}

  /** Whether a listing that it gave is just as decoded. */
  isUnnamed(listing: Listing): boolean {
    return this.decoded?.listing === listing;
  }

  /** Takes the listing of bytes that are about to be asked for. */
  offer(code: Code, listing: Listing): void {
    this.decoded = { code, listing };
  }

  async analyse(entry: SongEntry, steering: Steering, writes?: Song['writes']): Promise<AnalysedSong> {
    const own = await this.file.loader.load(entry, steering);
    const loaded = { ...own, song: { ...own.song, writes } };
    const decoded = this.listingOf(loaded.song);
    this.offer(loaded.song, decoded);
    const listing = this.withNames(decoded, entry, loaded.song.bytes);
    const labelled = entry.labels ? withAuthorLabels(listing, entry.labels) : listing;
    return { ...loaded, listing, analysis: withSilenceTold(loaded.song, analyse(loaded.song, {}, labelled)) };
  }

  /** The same listing for as long as nothing changes, since what has been prepared for edits goes with it. */
  private withNames(from: Listing, entry: SongEntry, bytes: Uint8Array): Listing {
    const { names, archive } = this.file;
    const { book } = names;
    if (this.named?.from !== from || this.named.book !== book || this.named.id !== entry.id)
      this.named = {
        from,
        book,
        id: entry.id,
        listing: archive ? names.applyTo(from, archive, entry, bytes) : from,
      };
    return this.named.listing;
  }

  private listingOf({ format, entry, bytes }: Code): Listing {
    const known = this.decoded;
    if (known?.code.format !== format || known.code.entry !== entry) return format.decode(bytes, entry);
    if (sameBytes(known.code.bytes, bytes)) return known.listing;
    return patchedListing(format, known.listing, known.code.bytes, bytes) ?? format.decode(bytes, entry);
  }
}
