import { sameBytes } from '../../core/base/bytes';
import { familyOf } from '../../core/files/registry';
import type { Archive, SongEntry } from '../../core/model/archive';
import { type BankFile, postedSong } from '../../core/model/song';
import { packAnalysis } from '../../core/protocol/pack-analysis';
import type { FileSummary, SongMessage } from '../../core/protocol/to-page';
import type { AnalysedSong } from './song-analyser';

/** Posting a view would send the whole buffer behind it, which may be a ROM. */
export function owned(bytes: Uint8Array): Uint8Array {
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
    songs: archive.songs.map(({ id, name, bankName, group }) => ({ id, name, bankName, group })),
    diagnostics: archive.diagnostics,
    hasMembers: archive.members !== undefined,
    hasRecords: archive.records !== undefined,
    readOnly,
  };
}

/** What the page has from the latest message. */
interface Sent extends Pick<AnalysedSong, 'listing' | 'analysis'> {
  readonly songId: string;
  readonly files: readonly BankFile[];
}

/** Makes the `song` messages for one page, leaving out the sound files, rows and events that it already has. */
export class SongMessages {
  /** That of the latest message. */
  revision = 0;
  private sent?: Sent;

  /** Call when the page has been loaded anew. */
  reset(): void {
    this.sent = undefined;
  }

  next(entry: SongEntry, { song, sound, soundFont, listing, analysis }: AnalysedSong): SongMessage {
    const { bank } = song;
    const trimmed = bank.length > 0 ? (song.format.banks?.trim?.(song) ?? bank) : [];
    const files = soundFont ? [{ name: soundFont.name, bytes: soundFont.tables, slot: 0 }] : trimmed;
    const earlier = this.sent;
    const isSent = earlier !== undefined && sameFiles(files, earlier.files);
    if (earlier?.songId !== entry.id || earlier.listing !== listing) this.revision++;
    this.sent = { songId: entry.id, files, listing, analysis };
    return {
      type: 'song',
      songId: entry.id,
      revision: this.revision,
      family: familyOf(song.format.id) ?? '',
      song: { ...postedSong(song), bytes: owned(song.bytes) },
      sound: isSent
        ? sound
        : { ...sound, files: files.map((file) => ({ ...file, bytes: owned(file.bytes) })) },
      analysis: packAnalysis(analysis, earlier?.analysis),
      followsOn: earlier !== undefined,
      fileOffset: entry.fileOffset,
    };
  }
}
