import * as v from 'valibot';
import { familyOf } from '../../core/files/registry';
import type { SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { ALL_TRACKS } from '../../core/model/engine';
import { NO_STEERING, type Song, type Steering } from '../../core/model/song';
import type { GameWrite } from '../../core/model/trace';
import type { DebugEvent } from '../../core/protocol/debug';
import { type HostAction, type ToHost, toHostSchema } from '../../core/protocol/to-host';
import type { ToPage } from '../../core/protocol/to-page';
import { prepareForEdits } from '../../core/song/editing/apply-edit';
import type { Edit } from '../../core/song/editing/edit';
import { Cancelled } from '../../core/song/export/job/work';
import type { ByteRange } from '../../core/song/reading/search';
import type { Change, SongFile } from '../document/song-file';
import { BankSender } from '../instruments/bank-sender';
import type { ShownBank } from '../instruments/shown-bank';
import { explain, reportingErrors } from '../notify';
import { nextSamples } from '../sound/sample-batch';
import { Debouncer, TaskQueue } from '../timing';
import { withDriftNotice } from './drift-notice';
import { editSong } from './edit-song';
import { Handshake } from './handshake';
import { Presenter, type Shown } from './presenter';
import { RecordSender } from './record-sender';
import { SongLengths } from './song-lengths';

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
  askDebugger(event: DebugEvent): void;
  /** The page has been sent a song or a failure, or has loaded and taken one. */
  showed(): void;
}

/** The host's end of one view of a file. */
export class Page {
  steering: Steering = NO_STEERING;
  /** A mask, from mute and solo. */
  audibleTracks = ALL_TRACKS;
  /** Whether the console's effects are switched off. */
  dry = false;
  /** Ids from the song list: several that are selected, and what its search has found. */
  songSets: Readonly<Record<'selected' | 'found', readonly string[]>> = { selected: [], found: [] };

  /** Whether it has been sent a song or a failure yet. */
  hasPresented = false;

  private songId?: string;
  /** The debugger's. */
  private writes?: readonly GameWrite[];
  private isOutOfDate = false;
  /** What an undo or redo has changed, to be shown with the next update. */
  private undonePlace?: ByteRange;
  private readonly tasks = new TaskQueue();
  private readonly preparation = new Debouncer(PREPARE_AFTER_MS.opening, () => {
    if (this.shown && this.file.readOnly === undefined) prepareForEdits(this.shown.song, this.shown.listing);
  });
  private readonly updating = new Debouncer(UPDATE_AFTER_MS.least, () => {
    void this.enqueue(() => this.catchUp());
  });
  private readonly handshake: Handshake;
  private readonly presenter: Presenter;
  private readonly lengths: SongLengths;
  private readonly records: RecordSender;
  private readonly banks: BankSender;
  private readonly subscriptions: { dispose(): unknown }[];

  constructor(
    readonly file: SongFile,
    private readonly owner: PageOwner,
  ) {
    this.handshake = new Handshake((message) => owner.post(message));
    this.presenter = new Presenter(
      file,
      (message) => this.post(message),
      () => this.lengths.reset(),
    );
    this.lengths = new SongLengths(
      (songId) => this.loadById(songId),
      (lengths) => this.post({ type: 'lengths', lengths }),
    );
    this.records = new RecordSender(file, (message) => this.post(message));
    this.banks = new BankSender(file, (message) => this.post(message));
    this.subscriptions = [
      this.records,
      file.onDidChange((change) =>
        change.isImportViewAlone ? this.presenter.sendImportView() : this.fileChanged(change),
      ),
      file.onDidReveal((offset) => void this.enqueue(() => this.reveal(offset))),
    ];
  }

  /** The chosen song, or the file's first choice if that one is no longer there. */
  get entry(): SongEntry | undefined {
    const { archive } = this.file;
    return archive?.songs.find(({ id }) => id === this.songId) ?? archive?.songs.at(archive.defaultSong);
  }

  /** The song that the page last received, with its sound. */
  get shown(): Shown | undefined {
    return this.presenter.shown;
  }

  /** That of the file's formats, if they have just one. */
  get family(): string | undefined {
    return this.file.archive && familyOf(this.file.archive.format);
  }

  /** Sends the file's first song while the workbench is still loading the page. */
  sendOpening(): Promise<void> {
    return this.enqueue(() => this.handshake.offer(() => this.update()));
  }

  post(message: ToPage): void {
    this.handshake.post(message);
  }

  /** The bank that the page shows, or else its song's. Throws InputError if there is none. */
  async bank(): Promise<ShownBank> {
    const bank = await this.banks.current(this.shown);
    if (typeof bank === 'string') throw new InputError(bank);
    return bank;
  }

  /** Makes a change in its turn, and posts its answer after the update that it brings. */
  answer(change: () => Promise<ToPage>): Promise<void> {
    return this.enqueue(async () => {
      await this.catchUp();
      const answer = await change();
      await this.catchUp();
      this.post(answer);
    });
  }

  /** Shows a song as the debugger wants it. */
  direct(songId: string, steering: Steering, writes?: readonly GameWrite[]): Promise<void> {
    return this.enqueue(async () => {
      const isShown =
        songId === this.songId && steering === this.steering && !writes?.length && !this.writes?.length;
      this.songId = songId;
      this.writes = writes;
      await (isShown ? this.catchUp() : this.show(songId, steering));
    });
  }

  /** Resolves once the message is dealt with, to false if it was refused as malformed. */
  async receive(message: unknown): Promise<boolean> {
    const parsed = v.safeParse(toHostSchema, message);
    if (parsed.success) await this.enqueue(() => this.handle(parsed.output));
    else console.warn(`Bytescore refused a message from its page: ${parsed.issues[0].message}`);
    return parsed.success;
  }

  dispose(): void {
    this.handshake.close();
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
      case 'songSets':
        this.songSets = message;
        return;
      case 'audibleTracks':
        this.audibleTracks = message.mask;
        this.dry = message.dry ?? false;
        return;
      case 'trySettings':
        await this.file.loader.trySettings(message.settings);
        this.file.reloadSound();
        return;
      case 'playing': {
        this.owner.startedPlaying();
        return;
      }
      case 'edit':
        return this.edit(message.revision, message.edit);
      case 'setRecord':
        return this.records.set(message.songId, message.key, message.value);
      case 'importChoices':
        this.file.chooseForImport?.(message.choices, message.serial);
        return;
      case 'wantSamples':
        this.post(nextSamples(this.shown, message));
        return;
      case 'watchBank':
        this.banks.wish = message;
        await this.banks.send(this.shown);
        return;
      case 'bankRequest':
        return void reportingErrors(async () =>
          (await import('../instruments/requests')).answerBankRequest(this, message.request),
        );
      case 'name':
        // The page goes on being served while the question is open.
        void reportingErrors(async () => (await import('../names/ask')).askForName(this, message.subjects));
        return;
      case 'debug':
        this.owner.askDebugger(message.event);
        return;
      case 'action': {
        this.owner.perform(message.action);
        return;
      }
    }
  }

  private async greet(songId: string | undefined, steering = NO_STEERING): Promise<void> {
    if (this.handshake.greet() === 'opening') {
      await this.catchUp();
      // A check that ended while the page was loading has not reached it.
      if (this.shown) this.records.send(this.shown.entry.id);
      this.presenter.sendImportView();
      this.owner.showed();
      return;
    }
    this.presenter.reset();
    this.banks.reset();
    await this.show(songId, steering);
  }

  private fileChanged({ member, songId, isUndoOrRedo, place }: Change): void {
    const songs = this.file.archive?.songs ?? [];
    if (member === undefined) this.presenter.forgetSummary();
    else this.lengths.renew(songs.filter((song) => song.member === member).map(({ id }) => id));
    // An undo must not change a song out of sight.
    const changed = songs.filter((song) => song.member === member || song.id === songId);
    if (
      isUndoOrRedo &&
      this.owner.isActive() &&
      changed.length > 0 &&
      !changed.some(({ id }) => id === this.songId)
    ) {
      this.songId = changed[0].id;
      this.steering = NO_STEERING;
      this.writes = undefined;
    }
    this.undonePlace = this.owner.isActive() ? place : undefined;
    this.isOutOfDate = true;
    this.preparation.dispose();
    this.updating.request(
      Math.min(UPDATE_AFTER_MS.most, UPDATE_AFTER_MS.least + 2 * this.presenter.sendingMs),
    );
  }

  /** The offset is one in the file as it is now. */
  private async reveal(offset: number): Promise<void> {
    await this.catchUp();
    this.post({ type: 'reveal', offset });
  }

  private show(songId: string | undefined, steering: Steering): Promise<void> {
    if (songId !== this.songId) this.undonePlace = this.writes = undefined;
    this.songId = songId;
    this.steering = steering;
    return this.update();
  }

  private async catchUp(): Promise<void> {
    if (this.isOutOfDate) await this.update();
  }

  private async update(): Promise<void> {
    this.isOutOfDate = true;
    if (!this.handshake.isListening) return;
    const { undonePlace, shown: before } = this;
    this.isOutOfDate = false;
    this.undonePlace = undefined;
    const isBankAlone = !this.file.archive && (await this.banks.send(undefined));
    const shown = isBankAlone
      ? undefined
      : await this.presenter.present(this.entry, this.steering, this.writes);
    if (this.file.archive) await this.banks.send(shown);
    this.hasPresented = true;
    this.owner.showed();
    if (!shown) return;
    this.songId = shown.entry.id;
    this.records.send(shown.entry.id);
    this.preparation.request(PREPARE_AFTER_MS[before?.entry.id === shown.entry.id ? 'edit' : 'opening']);
    if (undonePlace) this.post({ type: 'reveal', ...undonePlace });
  }

  private async loadById(songId: string): Promise<Song> {
    const entry = this.file.archive?.songs.find(({ id }) => id === songId);
    if (!entry) throw new InputError(`There is no song ${songId}.`);
    const steering = songId === this.songId ? this.steering : NO_STEERING;
    return (await this.file.loader.load(entry, steering)).song;
  }

  private async edit(revision: number, edit: Edit): Promise<void> {
    try {
      const { shown } = this;
      const result = await editSong(this.file, this.presenter, revision, edit);
      await this.catchUp();
      this.post(withDriftNotice(result, shown, this.shown));
    } catch (error) {
      this.post({
        type: 'editResult',
        refusal: error instanceof Cancelled ? 'Nothing was changed.' : explain(error),
      });
    }
  }
}
