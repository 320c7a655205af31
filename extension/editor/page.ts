import * as v from 'valibot';
import type * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { familyOf } from '../../core/files/registry';
import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { ALL_TRACKS } from '../../core/model/engine';
import type { Listing } from '../../core/model/listing';
import { NO_STEERING, type Song, type Steering } from '../../core/model/song';
import { type HostAction, type ToHost, toHostSchema } from '../../core/protocol/to-host';
import type { ToPage } from '../../core/protocol/to-page';
import { applyEdit, prepareForEdits } from '../../core/song/editing/apply-edit';
import type { Edit } from '../../core/song/editing/edit';
import type { ByteRange } from '../../core/song/reading/search';
import { SequenceDocument } from '../document/sequence-document';
import type { Change, SongFile } from '../document/song-file';
import { explain, reportingErrors } from '../notify';
import { Debouncer, TaskQueue } from '../timing';
import { sharingNotice } from './shared-member';
import { SongAnalyser } from './song-analyser';
import { SongLengths } from './song-lengths';
import { SongMessages, summaryOf } from './song-message';

const EDIT_LABELS: Readonly<Record<Edit['type'], string>> = {
  replace: 'Change Command',
  insert: 'Insert Commands',
  delete: 'Delete Commands',
  transpose: 'Transpose',
  overwrite: 'Overwrite Bytes',
};

/** Long enough for the page to have drawn the song, and for a user who is only browsing to have moved on. */
const PREPARE_AFTER_MS = { opening: 1000, edit: 300 };

/**
 * VS Code drops an undo that comes while the last one waits behind an update. So an update holds back for longer
 * than a key's repeat, and for longer still where it is slow.
 */
const UPDATE_AFTER_MS = { least: 50, most: 300 };

/** The world outside a page. */
export interface PageOwner {
  post(message: ToPage): void;
  isActive(): boolean;
  startedPlaying(): void;
  perform(action: HostAction): void;
}

/** What the page's rows and offsets refer to. */
interface Sent {
  readonly archive: Archive;
  readonly entry: SongEntry;
  readonly song: Song;
  readonly listing: Listing;
}

/** The host's end of one view of a file. */
export class Page {
  steering: Steering = NO_STEERING;
  /** A mask, from mute and solo. */
  audibleTracks = ALL_TRACKS;

  private songId?: string;
  private isReady = false;
  /** Takes what is posted while the opening is being made. */
  private opening?: ToPage[];
  /** Whether an opening has been sent that the page has not yet been told of. */
  private hasSentOpening = false;
  private isOutOfDate = false;
  private sent?: Sent;
  /** What an undo or redo has changed, to be shown with the next update. */
  private undonePlace?: ByteRange;
  /** As JSON. Absent if it must be sent again, which makes the page drop its song lengths. */
  private sentSummary?: string;
  private sentStale = '';
  /** How long the last song took to load with its bank, analyse and send. */
  private sendingMs = 0;
  private readonly tasks = new TaskQueue();
  private readonly songMessages = new SongMessages();
  private readonly preparation = new Debouncer(PREPARE_AFTER_MS.opening, () => {
    if (this.sent && this.file.readOnly === undefined) prepareForEdits(this.sent.song, this.sent.listing);
  });
  private readonly updating = new Debouncer(UPDATE_AFTER_MS.least, () => {
    void this.enqueue(() => this.isOutOfDate && this.update());
  });
  private readonly analyser: SongAnalyser;
  private readonly lengths: SongLengths;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    readonly file: SongFile,
    private readonly owner: PageOwner,
  ) {
    this.analyser = new SongAnalyser(file.loader);
    this.lengths = new SongLengths(
      (songId) => this.loadById(songId),
      (lengths) => this.post({ type: 'lengths', lengths }),
    );
    this.subscriptions = [
      file.onDidChange((change) => this.fileChanged(change)),
      file.onDidReveal((offset) => void this.enqueue(() => this.reveal(offset))),
    ];
  }

  /** The chosen song, or the file's first choice if that one is no longer there. */
  get entry(): SongEntry | undefined {
    const { archive } = this.file;
    return archive?.songs.find(({ id }) => id === this.songId) ?? archive?.songs.at(archive.defaultSong);
  }

  /** That of the file's formats, if they have just one. */
  get family(): string | undefined {
    return this.file.archive && familyOf(this.file.archive.format);
  }

  /** Sends the file's first song while the workbench is still loading the page. */
  sendOpening(): Promise<void> {
    return this.enqueue(async () => {
      if (this.isReady) return;
      const messages: ToPage[] = (this.opening = []);
      await this.update().finally(() => (this.opening = undefined));
      this.owner.post({ type: 'opening', messages });
      this.hasSentOpening = true;
    });
  }

  post(message: ToPage): void {
    if (this.isReady) this.owner.post(message);
    else this.opening?.push(message);
  }

  /** Resolves once the message is dealt with, to false if it was refused as malformed. */
  async receive(message: unknown): Promise<boolean> {
    const parsed = v.safeParse(toHostSchema, message);
    if (parsed.success) await this.enqueue(() => this.handle(parsed.output));
    else console.warn(`Bytescore refused a message from its page: ${parsed.issues[0].message}`);
    return parsed.success;
  }

  dispose(): void {
    this.isReady = false;
    this.preparation.dispose();
    this.updating.dispose();
    this.lengths.reset();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private enqueue(task: () => unknown): Promise<void> {
    return reportingErrors(() => this.tasks.run(task));
  }

  private async handle(message: ToHost): Promise<void> {
    switch (message.type) {
      case 'ready':
        return this.greet(message.songId, message.steering);
      case 'chooseSong':
        return this.show(message.songId, NO_STEERING);
      case 'steer':
        return this.show(this.songId, message.steering);
      case 'wantLengths': {
        this.lengths.want(message.songIds);
        return;
      }
      case 'audibleTracks':
        this.audibleTracks = message.mask;
        return;
      case 'playing': {
        this.owner.startedPlaying();
        return;
      }
      case 'edit':
        return this.edit(message.revision, message.edit).catch((error: unknown) =>
          this.post({ type: 'editResult', refusal: explain(error) }),
        );
      case 'action': {
        this.owner.perform(message.action);
        return;
      }
    }
  }

  private async greet(songId: string | undefined, steering = NO_STEERING): Promise<void> {
    this.isReady = true;
    if (this.hasSentOpening) {
      this.hasSentOpening = false;
      this.post({ type: 'openingWasSent' });
      if (this.isOutOfDate) await this.update();
      return;
    }
    this.sentSummary = undefined;
    this.sentStale = '';
    this.songMessages.reset();
    await this.show(songId, steering);
  }

  private fileChanged({ member, isUndoOrRedo, place }: Change): void {
    const songs = this.file.archive?.songs ?? [];
    if (member === undefined) this.sentSummary = undefined;
    else this.lengths.renew(songs.filter((song) => song.member === member).map(({ id }) => id));
    // An undo must not change a song out of sight.
    if (isUndoOrRedo && this.owner.isActive() && this.entry?.member !== member) {
      this.songId = songs.find((song) => song.member === member)?.id;
      this.steering = NO_STEERING;
    }
    this.undonePlace = this.owner.isActive() ? place : undefined;
    this.isOutOfDate = true;
    this.preparation.dispose();
    this.updating.request(Math.min(UPDATE_AFTER_MS.most, UPDATE_AFTER_MS.least + 2 * this.sendingMs));
  }

  /** The offset is one in the file as it is now. */
  private async reveal(offset: number): Promise<void> {
    if (this.isOutOfDate) await this.update();
    this.post({ type: 'reveal', offset });
  }

  private show(songId: string | undefined, steering: Steering): Promise<void> {
    if (songId !== this.songId) this.undonePlace = undefined;
    this.songId = songId;
    this.steering = steering;
    return this.update();
  }

  private async update(): Promise<void> {
    if (!this.isReady && !this.opening) return;
    this.isOutOfDate = false;
    const { archive, stale, name } = this.file;
    const { entry, undonePlace } = this;
    this.undonePlace = undefined;
    this.sendStale(stale);
    if (!archive) {
      this.sent = undefined;
      this.sentSummary = undefined;
      this.post({ type: 'failure', ...this.file.failure });
      return;
    }
    this.sendSummary(archive);
    try {
      if (!entry) throw new InputError(archive.diagnostics.at(0)?.message ?? 'It holds no sequences.');
      await this.sendSong(archive, entry);
      if (undonePlace) this.post({ type: 'reveal', ...undonePlace });
    } catch (error) {
      this.sent = undefined;
      // Without a song's id the page drops its list, and offers another editor or format instead.
      const songId = archive.members || archive.songs.length > 1 ? (entry?.id ?? '') : undefined;
      const title = entry ? `${entry.name} cannot be shown` : `${name} has no songs`;
      if (songId === undefined) this.sentSummary = undefined;
      this.post({ type: 'failure', title, detail: explain(error), songId });
    }
  }

  private sendStale(stale: string): void {
    if (stale === this.sentStale) return;
    this.sentStale = stale;
    this.post({ type: 'stale', reason: stale && `Showing the last version that worked. ${stale}` });
  }

  private sendSummary(archive: Archive): void {
    const file = summaryOf(this.file.name, archive, this.file.readOnly);
    const json = JSON.stringify(file);
    if (json === this.sentSummary) return;
    this.sentSummary = json;
    this.lengths.reset();
    this.post({ type: 'file', file });
  }

  private async sendSong(archive: Archive, entry: SongEntry): Promise<void> {
    const start = Date.now();
    const analysed = await this.analyser.analyse(entry, this.steering);
    this.songId = entry.id;
    this.post(this.songMessages.next(entry, analysed));
    this.preparation.request(
      this.sent?.entry.id === entry.id ? PREPARE_AFTER_MS.edit : PREPARE_AFTER_MS.opening,
    );
    this.sent = { archive, entry, song: analysed.song, listing: analysed.listing };
    this.sendingMs = Date.now() - start;
  }

  private async loadById(songId: string): Promise<Song> {
    const entry = this.file.archive?.songs.find(({ id }) => id === songId);
    if (!entry) throw new InputError(`There is no song ${songId}.`);
    const steering = songId === this.songId ? this.steering : NO_STEERING;
    return (await this.file.loader.load(entry, steering)).song;
  }

  private async edit(revision: number, edit: Edit): Promise<void> {
    const { file, sent } = this;
    if (!(file instanceof SequenceDocument) || file.readOnly !== undefined)
      throw new InputError(file.readOnly);
    if (!sent || revision !== this.songMessages.revision) {
      throw new InputError('The song has changed meanwhile. Try again.');
    }
    const { archive, entry, song, listing } = sent;
    const { bytes, listing: decoded, origin, selection, notice } = applyEdit(song, listing, edit);
    if (sameBytes(bytes, song.bytes)) {
      this.post({ type: 'editResult', selection });
      return;
    }
    await file.replaceMember(archive, entry.member, bytes, EDIT_LABELS[edit.type], {
      before: origin,
      after: selection,
    });
    this.analyser.offer({ ...song, bytes }, decoded);
    await this.update();
    const notices = [notice, sharingNotice(archive, entry)].filter((text) => text !== undefined);
    this.post({ type: 'editResult', selection, notice: notices.join(' ') || undefined });
  }
}
