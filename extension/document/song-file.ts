import * as vscode from 'vscode';
import type { Archive } from '../../core/model/archive';
import type { ImportView } from '../../core/protocol/import-view';
import type { ByteRange } from '../../core/song/reading/search';
import type { Choices } from '../choices';
import { nameOf, watchBeside } from '../files/disk';
import { onDidChangeUnsavedBank } from '../instruments/unsaved-banks';
import { UserNames } from '../names/user-names';
import { SongLoader } from '../sound/song-loader';
import { Debouncer } from '../timing';

/** Long enough for a build to have written all that belongs together. */
export const SETTLE_MS = 150;

export interface Failure {
  readonly title: string;
  readonly detail: string;
}

export interface Change {
  /** If present, only the songs of this member are affected. */
  readonly member?: string;
  /** The song whose record or files were changed. */
  readonly songId?: string;
  /** No song has changed, so none is sent again. */
  readonly isImportViewAlone?: boolean;
  readonly isUndoOrRedo?: boolean;
  /** Of an undo or redo: where in the member it has changed something. */
  readonly place?: ByteRange;
}

/** What an editor shows: a file of songs, or text that gives them. Every view of it shares one of these. */
export abstract class SongFile implements vscode.CustomDocument {
  /** Absent if there is nothing to show; `failure` then says why. */
  archive?: Archive;
  failure: Failure = { title: 'There is nothing to show', detail: '' };
  /** Why `archive` is not what the text now says; empty if it is. */
  stale = '';
  /** Present if its song is the result of an import. */
  importView?: ImportView;
  /** Why it cannot be edited, if it cannot. */
  abstract readonly readOnly: string | undefined;
  readonly loader: SongLoader;
  readonly names: UserNames;

  protected readonly changed = new vscode.EventEmitter<Change>();
  readonly onDidChange = this.changed.event;
  protected readonly revealed = new vscode.EventEmitter<number>();
  /** Gives the offset of a row that its views should select. */
  readonly onDidReveal = this.revealed.event;
  protected readonly subscriptions: { dispose(): unknown }[] = [this.changed, this.revealed];

  /** `location` is the file that it comes from, whose neighbours may be its bank. */
  protected constructor(
    readonly uri: vscode.Uri,
    readonly location: vscode.Uri,
    protected readonly choices: Choices,
  ) {
    this.loader = new SongLoader(location, choices);
    this.names = new UserNames(location, () => this.changed.fire({}));
  }

  get name(): string {
    return nameOf(this.location);
  }

  /** Starts reading the names and the first song's bank. Once the workbench is making the page, it is slow to answer. */
  findSoundAhead(): void {
    const entry = this.archive?.songs.at(this.archive.defaultSong);
    void this.names.ready();
    // The page reports a failure when it comes to load the song.
    if (entry) this.loader.load(entry).catch(() => undefined);
  }

  /** Call when a bank, the choice of one, or a setting has changed. */
  reloadSound(): void {
    this.loader.forget();
    this.changed.fire({});
  }

  /** A sound chosen for listening would hide a bank that the song has just been given. */
  async dropChosenSound(member: string): Promise<void> {
    const uri = this.location.toString();
    if (!this.choices.soundOf(uri, member)) return;
    await this.choices.setSound(uri, member, undefined);
    this.reloadSound();
  }

  /** From now on it keeps up with its file, its bank and the settings. */
  follow(): void {
    const soundReload = new Debouncer(SETTLE_MS, () => this.reloadSound());
    this.subscriptions.push(
      soundReload,
      watchBeside(this.location, (file) => {
        if (nameOf(file) === this.name) this.changedOnDisk();
        else if (nameOf(file) === nameOf(this.names.uri)) void this.names.changedOnDisk();
        else if (this.loader.mayDependOn(file)) soundReload.request();
        else this.changedBeside?.(file);
      }),
      onDidChangeUnsavedBank((file) => this.loader.hasRead(file) && soundReload.request(0)),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('bytescore')) this.reloadSound();
      }),
    );
  }

  chooseForImport?(choices: ImportView['choices'], serial: number): void;

  protected abstract changedOnDisk(): void;

  protected changedBeside?(file: vscode.Uri): void;

  dispose(): void {
    for (const subscription of this.subscriptions.splice(0)) subscription.dispose();
  }
}
