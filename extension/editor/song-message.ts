import { sameBytes } from '../../core/bytes/read';
import { familyOf, formatById } from '../../core/formats/registry';
import type { Archive, SongEntry } from '../../core/model/archive';
import type { Listing } from '../../core/model/listing';
import type { BankFile } from '../../core/model/song';
import type { Analysis } from '../../core/performance/analyse';
import { packAnalysis } from '../../core/protocol/pack-analysis';
import type { FileSummary, SongMessage } from '../../core/protocol/to-page';
import type { AnalysedSong } from './song-analyser';

/** Posting a view would send the whole buffer behind it, which may be a ROM. */
function owned(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
}

function sameFiles(a: readonly BankFile[], b: readonly BankFile[]): boolean {
  const same = (file: BankFile, other: BankFile): boolean =>
    file.slot === other.slot &&
    file.name === other.name &&
    (file.bytes === other.bytes || sameBytes(file.bytes, other.bytes));
  return a.length === b.length && a.every((file, index) => same(file, b[index]));
}

export function summaryOf(name: string, archive: Archive, readOnly: string | undefined): FileSummary {
  return {
    name,
    formatName: archive.formatName,
    songs: archive.songs.map(({ id, name, bankName }) => ({ id, name, bankName })),
    diagnostics: archive.diagnostics,
    hasMembers: archive.members !== undefined,
    readOnly,
  };
}

/** Makes the `song` messages for one page, leaving out the sound files, rows and events that it already has. */
export class SongMessages {
  /** That of the latest message. */
  revision = 0;
  private sentFiles?: readonly BankFile[];
  private sentAnalysis?: Analysis;
  private sentRows?: { readonly songId: string; readonly listing: Listing };

  /** Call when the page has been loaded anew. */
  reset(): void {
    this.sentFiles = this.sentAnalysis = undefined;
  }

  next(entry: SongEntry, { song, sound, soundFont, listing, analysis }: AnalysedSong): SongMessage {
    const { bank, ...rest } = song;
    const trimmed = bank.length > 0 ? (formatById(song.format).banks?.trim?.(song) ?? bank) : [];
    const files = soundFont ? [{ ...soundFont, slot: 0 }] : trimmed;
    const isSent = this.sentFiles !== undefined && sameFiles(files, this.sentFiles);
    const earlier = this.sentAnalysis;
    this.sentFiles = files;
    this.sentAnalysis = analysis;
    if (this.sentRows?.songId !== entry.id || this.sentRows.listing !== listing) this.revision++;
    this.sentRows = { songId: entry.id, listing };
    return {
      type: 'song',
      songId: entry.id,
      revision: this.revision,
      family: familyOf(song.format) ?? '',
      song: { ...rest, bytes: owned(song.bytes) },
      sound: isSent
        ? sound
        : { ...sound, files: files.map((file) => ({ ...file, bytes: owned(file.bytes) })) },
      analysis: packAnalysis(analysis, earlier),
      followsOn: earlier !== undefined,
      fileOffset: entry.fileOffset,
    };
  }
}
