import * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { ForeignFileError } from '../../core/files/foreign';
import type { Archive } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { ByteRange } from '../../core/song/reading/search';
import type { Choices } from '../choices';
import { isSameUri, readBytes, readBytesIfAny, statOf, whyUnwritable } from '../files/disk';
import { openArchive } from '../files/open-archive';
import { writeFile } from '../files/write-file';
import { explain, notify, reportingErrors } from '../notify';
import { Debouncer, TaskQueue } from '../timing';
import { decodeBackup, encodeBackup, fingerprintOf } from './backup';
import { refuseSave, warnOfConflict } from './conflicts';
import { type Change, SETTLE_MS, SongFile } from './song-file';
import { Version } from './version';

/** A place in the undo history. A reload gives the present one a new version, which redo then leads back to. */
interface Step {
  version: Version;
}

const NO_BYTES = new Uint8Array();

/** A binary file, with its unsaved edits. VS Code keeps the undo stack and the dirty mark. */
export class SequenceDocument extends SongFile {
  private current: Step = { version: new Version(NO_BYTES) };
  /** Absent after a restore from backup, until the next save or revert. */
  private saved?: Step = this.current;
  /** What was last read from or written to the disk. Anything else found there is somebody else's work. */
  private diskBytes?: Uint8Array;
  private unwritable?: string;
  private hasWarnedOfConflict = false;

  /** Edits go on during a save, since VS Code takes all that come before its end as saved. */
  private readonly historyTasks = new TaskQueue();
  private readonly diskTasks = new TaskQueue();
  private readonly diskCheck = new Debouncer(SETTLE_MS, () => void reportingErrors(() => this.checkDisk()));

  private readonly edited = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<SequenceDocument>>();
  readonly onDidEdit = this.edited.event;

  /** A file that holds no songs still opens, with a `failure`. */
  static async open(
    uri: vscode.Uri,
    choices: Choices,
    context: Partial<vscode.CustomDocumentOpenContext> = {},
  ): Promise<SequenceDocument> {
    const document = new SequenceDocument(uri, uri, choices);
    document.subscriptions.push(document.edited, document.diskCheck);
    const [unwritable] = await Promise.all([whyUnwritable(uri), document.load(context)]);
    document.unwritable = unwritable;
    return document;
  }

  get isDirty(): boolean {
    return this.current !== this.saved;
  }

  get readOnly(): string | undefined {
    if (!this.archive || this.archive.rebuild) return this.unwritable;
    return `Songs cannot be edited inside this kind of file (${this.archive.formatName}). Extract one to edit it.`;
  }

  /** One undoable change. `shown` is the archive that it was worked out from. */
  replaceMember(
    shown: Archive,
    member: string,
    bytes: Uint8Array,
    label: string,
    places: { before?: ByteRange; after?: ByteRange } = {},
  ): Promise<void> {
    return this.historyTasks.run(async () => {
      if (this.readOnly !== undefined) throw new InputError(this.readOnly);
      if (shown !== this.archive) throw new InputError('The file has changed meanwhile. Try again.');
      const before = this.current;
      const after = { version: before.version.withMember(shown, member, bytes) };
      this.archive = await this.openVersion(after.version);
      this.current = after;
      const moveTo = (step: Step, place?: ByteRange) => () =>
        this.historyTasks.run(() => this.show(step, { member, isUndoOrRedo: true, place }));
      this.edited.fire({
        document: this,
        label,
        undo: moveTo(before, places.before),
        redo: moveTo(after, places.after),
      });
      this.changed.fire({ member });
    });
  }

  /** Reads the file as this format from now on; with none, as its content says. */
  async setFormat(format: string | undefined): Promise<void> {
    await this.choices.setFormat(this.uri.toString(), format);
    this.loader.forget();
    await this.historyTasks.run(() => this.show(this.current));
  }

  save(): Promise<void> {
    return this.diskTasks.run(async () => {
      if (!this.isDirty && (await statOf(this.uri))) return;
      const found = await readBytesIfAny(this.uri);
      if (found && !this.isKnown(found) && !sameBytes(found, this.current.version.bytes())) {
        refuseSave(this.uri, () => (this.diskBytes = found));
      }
      do {
        const step = this.current;
        const bytes = await this.wholeFile();
        await writeFile(this.uri, bytes);
        this.markSaved(step, bytes);
      } while (this.isDirty);
    });
  }

  async saveAs(destination: vscode.Uri): Promise<void> {
    if (isSameUri(destination, this.uri)) return this.save();
    await writeFile(destination, await this.wholeFile());
    await this.choices.copy(this.uri.toString(), destination.toString());
  }

  revert(): Promise<void> {
    return this.diskTasks.run(async () => {
      const bytes = (await readBytesIfAny(this.uri)) ?? this.diskBytes ?? NO_BYTES;
      await this.historyTasks.run(() => this.takeFromDisk(bytes));
    });
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const bytes = this.current.version.bytes();
    const diskFingerprint = await fingerprintOf(this.diskBytes);
    await vscode.workspace.fs.writeFile(destination, encodeBackup({ bytes, diskFingerprint }));
    return {
      id: destination.toString(),
      delete: () => void vscode.workspace.fs.delete(destination).then(undefined, () => undefined),
    };
  }

  protected changedOnDisk(): void {
    this.diskCheck.request();
  }

  private async load({
    backupId,
    untitledDocumentData,
  }: Partial<vscode.CustomDocumentOpenContext>): Promise<void> {
    const { uri } = this;
    if (backupId !== undefined && (await this.restore(vscode.Uri.parse(backupId)))) return;
    try {
      const bytes = uri.scheme === 'untitled' ? (untitledDocumentData ?? NO_BYTES) : await readBytes(uri);
      await this.takeFromDisk(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = { title: `${this.name} cannot be opened`, detail: error.message };
    }
  }

  /** A file that was too large to read has no version, and must not be copied as an empty one. */
  private async wholeFile(): Promise<Uint8Array> {
    return this.isDirty || this.diskBytes ? this.current.version.bytes() : readBytes(this.uri);
  }

  /** A deleted file stays on show, so that it can be saved again. */
  private checkDisk(): Promise<void> {
    return this.diskTasks.run(async () => {
      const found = await readBytesIfAny(this.uri);
      if (!found || this.isKnown(found)) return;
      await this.historyTasks.run(async () => {
        if (!this.isDirty) return this.takeFromDisk(found);
        if (!this.hasWarnedOfConflict) warnOfConflict(this.uri);
        this.hasWarnedOfConflict = true;
      });
    });
  }

  private isKnown(found: Uint8Array): boolean {
    return this.diskBytes !== undefined && sameBytes(found, this.diskBytes);
  }

  private markSaved(step: Step, bytes: Uint8Array): void {
    this.saved = step;
    this.diskBytes = bytes;
    this.hasWarnedOfConflict = false;
  }

  private async takeFromDisk(bytes: Uint8Array): Promise<void> {
    const version = new Version(bytes);
    const step = this.saved ?? { version };
    step.version = version;
    this.markSaved(step, bytes);
    await this.show(step);
  }

  private async restore(backupUri: vscode.Uri): Promise<boolean> {
    try {
      const { bytes, diskFingerprint } = decodeBackup(await readBytes(backupUri));
      const found = await readBytesIfAny(this.uri);
      if (sameBytes(await fingerprintOf(found), diskFingerprint)) this.diskBytes = found;
      this.saved = undefined;
      await this.show({ version: new Version(bytes) });
      this.diskCheck.request();
      return true;
    } catch (error) {
      notify(
        'error',
        `The backup of your unsaved changes to ${this.name} cannot be read. ${messageOf(error)}`,
      );
      return false;
    }
  }

  private openVersion(version: Version): Promise<Archive> {
    const format = this.choices.formatOf(this.uri.toString()) ?? version.format;
    return openArchive(this.uri, version.bytes(), format);
  }

  private async show(step: Step, change: Change = {}): Promise<void> {
    this.current = step;
    try {
      this.archive = await this.openVersion(step.version);
    } catch (error) {
      const problem = error instanceof ForeignFileError ? 'holds no music to show' : 'cannot be opened';
      this.archive = undefined;
      this.failure = { title: `${this.name} ${problem}`, detail: explain(error) };
    }
    this.changed.fire(change);
  }
}
