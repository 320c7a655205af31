import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { Listing } from '../../core/model/listing';
import type { Song, Steering } from '../../core/model/song';
import type { ToPage } from '../../core/protocol/to-page';
import type { Analysis } from '../../core/song/analysis/analyse';
import { titledSongs } from '../../core/song/names/apply';
import type { SongFile } from '../document/song-file';
import type { OpenSoundFont } from '../sound/sound-font';
import { SongAnalyser } from './song-analyser';
import { songFailure } from './song-failure';
import { SongMessages, summaryOf } from './song-message';

/** What the page's rows and offsets refer to. */
export interface Shown {
  readonly archive: Archive;
  readonly entry: SongEntry;
  readonly song: Song;
  readonly soundFont?: OpenSoundFont;
  readonly listing: Listing;
  readonly analysis: Analysis;
  /** That of the `song` message. */
  readonly revision: number;
}

/** Brings one page up to date with its file, sending only what the page lacks. */
export class Presenter {
  /** Absent while the page shows a failure. */
  shown?: Shown;
  /** How long the last song took to load with its bank, analyse and send. */
  sendingMs = 0;
  readonly analyser: SongAnalyser;

  /** As JSON. Absent if it must be sent again. */
  private sentSummary?: string;
  private sentStale = '';
  private readonly songMessages = new SongMessages();

  /** `onSummary` comes before each summary, on which the page drops its song lengths. */
  constructor(
    private readonly file: SongFile,
    private readonly post: (message: ToPage) => void,
    private readonly onSummary: () => void,
  ) {
    this.analyser = new SongAnalyser(file);
  }

  /** Call when the page has been loaded anew. */
  reset(): void {
    this.forgetSummary();
    this.sentStale = '';
    this.songMessages.reset();
  }

  forgetSummary(): void {
    this.sentSummary = undefined;
  }

  /** Sends a song of the file as it is now, or the reason why there is none. */
  async present(
    entry: SongEntry | undefined,
    steering: Steering,
    writes?: Song['writes'],
  ): Promise<Shown | undefined> {
    await this.file.names.ready();
    const { archive, stale, name, failure } = this.file;
    this.sendStale(stale);
    if (!archive) {
      this.fail({ type: 'failure', ...failure });
      return undefined;
    }
    this.sendSummary(archive);
    this.sendImportView();
    try {
      if (!entry) throw new InputError(archive.diagnostics.at(0)?.message ?? 'It holds no sequences.');
      return await this.sendSong(archive, entry, steering, writes);
    } catch (error) {
      this.fail(songFailure(name, archive, entry, error));
      return undefined;
    }
  }

  sendImportView(): void {
    if (this.file.importView) this.post({ type: 'import', view: this.file.importView });
  }

  private fail(message: Extract<ToPage, { type: 'failure' }>): void {
    this.shown = undefined;
    if (message.songId === undefined) this.forgetSummary();
    this.post(message);
  }

  private sendStale(stale: string): void {
    if (stale === this.sentStale) return;
    this.sentStale = stale;
    this.post({ type: 'stale', reason: stale && `Showing the last version that worked. ${stale}` });
  }

  private sendSummary(archive: Archive): void {
    const file = summaryOf(
      this.file.name,
      { ...archive, songs: titledSongs(this.file.names.book, archive.songs) },
      this.file.readOnly,
    );
    const json = JSON.stringify(file);
    if (json === this.sentSummary) return;
    this.sentSummary = json;
    this.onSummary();
    this.post({ type: 'file', file });
  }

  private async sendSong(
    archive: Archive,
    entry: SongEntry,
    steering: Steering,
    writes: Song['writes'],
  ): Promise<Shown> {
    const start = Date.now();
    const analysed = await this.analyser.analyse(entry, steering, writes);
    const message = this.songMessages.next(entry, analysed);
    this.post(message);
    const { song, soundFont, listing, analysis } = analysed;
    const [titled] = titledSongs(this.file.names.book, [entry]);
    this.shown = { archive, entry: titled, song, soundFont, listing, analysis, revision: message.revision };
    this.sendingMs = Date.now() - start;
    return this.shown;
  }
}
