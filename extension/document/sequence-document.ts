import * as vscode from 'vscode';
import { joined, type Pieces } from '../../core/base/pieces';
import { ForeignFileError } from '../../core/files/foreign';
import { whyFixed, withMember } from '../../core/files/rewrite';
import type { Archive } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { Before, Rewritten } from '../../core/model/records';
import type { ByteRange } from '../../core/song/reading/search';
import type { Choices } from '../choices';
import { fileHolds, isSameUri, readBytes, readBytesIfAny, statOf, whyUnwritable } from '../files/disk';
import { openArchive } from '../files/open-archive';
import { overwriteFile, writeFile } from '../files/write-file';
import { explain, notify, reportingErrors } from '../notify';
import { Debouncer, TaskQueue } from '../timing';
import { decodeBackup, encodeBackup } from './backup';
import { refuseSave, warnOfConflict } from './conflicts';
import { keepMarked } from './dirty-mark';
import { keepOriginal } from './original';
import { backupOf, type DiskState, restoreBackup } from './restore';
import { type Change, SETTLE_MS, SongFile } from './song-file';
import { offerPart } from './unwritable';
import { Version } from './version';

/** A place in the undo history. A reload gives the saved one a new version, which undo or redo then leads back to. */
interface Step {
  version: Version;
  readonly previous?: Step;
}

const NO_BYTES = new Uint8Array();

const STRANDED =
  'Your unsaved changes were made to a version of this file that is no longer there. They are kept: put that version back and reload the window. Revert File drops them.';

function leadsBackTo(from: Step | undefined, goal: Step | undefined): boolean {
  while (from && from !== goal) from = from.previous;
  return from !== undefined;
}

/** A binary file, with its unsaved edits. VS Code keeps the undo stack; docs/saving.md explains the dirty mark. */
export class SequenceDocument extends SongFile {
  private current: Step = { version: Version.of(NO_BYTES) };
  /** Absent after a restore from backup, until the next save or revert. */
  private saved?: Step = this.current;
  /** What was last read from or written to the disk. Anything else found there is somebody else's work. */
  private disk?: DiskState;
  /** What was last read from the disk. It outlasts saves, since checks and patches go by it. */
  asOpened?: DiskState;
  private hasConflict = false;
  private unwritable?: string;
  /** A backup that does not fit the file on disk. */
  private stranded?: Uint8Array;

  /** Edits go on during a save, since VS Code takes all that come before its end as saved. */
  private readonly historyTasks = new TaskQueue();
  private readonly diskTasks = new TaskQueue();
  private readonly diskCheck = new Debouncer(SETTLE_MS, () => void reportingErrors(() => this.checkDisk()));

  private readonly edited = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<SequenceDocument>>();
  readonly onDidEdit = this.edited.event;
  private readonly diverged = new vscode.EventEmitter<void>();
  /** From now until a save or revert, its tab must be dirty wherever undo and redo lead. */
  readonly onDidDiverge = this.diverged.event;

  /** A file that holds no songs still opens, with a `failure`. */
  static async open(
    uri: vscode.Uri,
    choices: Choices,
    context: Partial<vscode.CustomDocumentOpenContext> = {},
  ): Promise<SequenceDocument> {
    const document = new SequenceDocument(uri, uri, choices);
    document.subscriptions.push(document.edited, document.diverged, document.diskCheck);
    const [unwritable] = await Promise.all([whyUnwritable(uri), document.load(context)]);
    document.unwritable = unwritable;
    return document;
  }

  get isDirty(): boolean {
    return this.current !== this.saved || this.hasConflict;
  }

  get readOnly(): string | undefined {
    return (this.archive && whyFixed(this.archive)) ?? this.unwritable;
  }

  /** The whole file as it is shown. One that was too large to read has no version, and must not pass as empty. */
  async contents(): Promise<Pieces> {
    if (this.stranded) throw new InputError(STRANDED);
    if (!this.isDirty && !this.disk) return [await readBytes(this.uri)];
    return this.archive?.shell?.pieces() ?? this.current.version.pieces();
  }

  /** Its parts as they were opened. */
  readonly before: Before = (part) => {
    const { parts, pieces } = this.asOpened ?? {};
    return parts ? parts.at(part)?.bytes : pieces?.at(0);
  };

  watchTabs(viewType: string): void {
    this.subscriptions.push(keepMarked(this, viewType, () => this.diverged.fire()));
  }

  settled(): Promise<void> {
    return this.diskTasks.run(() => this.historyTasks.run(() => undefined));
  }

  /** One undoable change to the bytes of a member. `shown` is the archive that it was worked out from. */
  async replaceMember(
    shown: Archive,
    member: string,
    bytes: Uint8Array,
    label: string,
    places: { before?: ByteRange; after?: ByteRange } = {},
  ): Promise<void> {
    const [undo, redo] = [places.before, places.after].map((place) => ({ member, place }));
    await this.rewrite(shown, withMember(shown, member, bytes), label, { undo, redo });
  }

  /** One undoable change of any kind. */
  rewrite(
    shown: Archive,
    rewritten: Rewritten,
    label: string,
    changes: Readonly<Partial<Record<'undo' | 'redo', Change>>> = {},
  ): Promise<void> {
    return this.historyTasks.run(async () => {
      if (this.readOnly !== undefined) throw new InputError(this.readOnly);
      if (shown !== this.archive) throw new InputError('The file has changed meanwhile. Try again.');
      const before = this.current;
      const after = { version: before.version.after(shown, rewritten), previous: before };
      this.archive = await this.openVersion(after.version).catch((error: unknown) =>
        offerPart(this.uri, error),
      );
      this.current = after;
      const { songId } = rewritten;
      const moveTo = (step: Step, change?: Change) => () =>
        this.historyTasks.run(() => this.show(step, { songId, ...change, isUndoOrRedo: true }));
      // The edit drops what could be redone. If the saved step goes with it, another will get its number.
      if (!leadsBackTo(before, this.saved)) this.diverged.fire();
      this.edited.fire({
        document: this,
        label,
        undo: moveTo(before, changes.undo),
        redo: moveTo(after, changes.redo),
      });
      this.changed.fire({ member: changes.redo?.member, songId });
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
      const exists = (await statOf(this.uri)) !== undefined;
      const isUnsaved = (): Promise<boolean> => this.historyTasks.run(() => this.isDirty);
      if (exists && !(await isUnsaved())) return;
      if (exists && !(await this.isDiskKnown()) && !(await fileHolds(this.uri, await this.contents()))) {
        const found = await readBytes(this.uri);
        refuseSave(this.uri, () => (this.disk = { pieces: [found] }));
      }
      if (exists && this.disk && this.archive?.shell) await keepOriginal(this.uri, this.disk.pieces);
      do {
        const { step, disk } = await this.historyTasks.run(async () => ({
          step: this.current,
          disk: { pieces: await this.contents(), parts: this.archive?.shell?.parts },
        }));
        await overwriteFile(this.uri, disk.pieces);
        this.markSaved(step, disk);
      } while (await isUnsaved());
      if (this.archive) void this.names.saved(this.archive);
    });
  }

  async saveAs(destination: vscode.Uri): Promise<void> {
    if (isSameUri(destination, this.uri)) return this.save();
    await writeFile(destination, await this.historyTasks.run(() => this.contents()));
    await this.choices.copy(this.uri.toString(), destination.toString());
    if (this.archive) await this.names.saved(this.archive, destination);
    // The work has moved to the copy. VS Code now calls this file clean, so other views of it must show the disk's.
    if (this.isDirty) await this.revert(true);
  }

  /** `isHere`: the present place in the undo history becomes the saved one, rather than the other way round. */
  revert(isHere = false): Promise<void> {
    return this.diskTasks.run(async () => {
      const found = this.uri.scheme === 'untitled' ? undefined : await readBytesIfAny(this.uri);
      const bytes = found ?? joined(this.disk?.pieces ?? []);
      await this.historyTasks.run(() => this.takeFromDisk(bytes, isHere ? this.current : this.saved));
    });
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const disk = this.hasConflict ? undefined : this.disk;
    const stored = this.stranded ?? encodeBackup(await backupOf(this.current.version, this.archive, disk));
    await vscode.workspace.fs.writeFile(destination, stored);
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
      await this.takeFromDisk(bytes, this.saved);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = { title: `${this.name} cannot be opened`, detail: error.message };
    }
  }

  /** A deleted file stays on show, so that it can be saved again. */
  private checkDisk(): Promise<void> {
    return this.diskTasks.run(async () => {
      const wasUnwritable = this.unwritable;
      this.unwritable = await whyUnwritable(this.uri);
      if (this.unwritable !== wasUnwritable) this.changed.fire({});
      if (!(await statOf(this.uri)) || (await this.isDiskKnown())) return;
      await this.historyTasks.run(async () => {
        if (!this.isDirty) return this.takeFromDisk(await readBytes(this.uri), this.saved);
        if (this.hasConflict) return;
        this.hasConflict = true;
        this.diverged.fire();
        warnOfConflict(this.uri);
      });
    });
  }

  private async isDiskKnown(): Promise<boolean> {
    return this.disk !== undefined && fileHolds(this.uri, this.disk.pieces);
  }

  private markSaved(step: Step, disk: DiskState): void {
    this.saved = step;
    this.disk = disk;
    this.hasConflict = false;
    this.stranded = undefined;
  }

  private async takeFromDisk(bytes: Uint8Array, place: Step | undefined): Promise<void> {
    const version = Version.of(bytes);
    const step = place ?? { version };
    step.version = version;
    await this.show(step);
    this.asOpened = { pieces: [bytes], parts: this.archive?.shell?.parts };
    this.markSaved(step, this.asOpened);
  }

  private async restore(backupUri: vscode.Uri): Promise<boolean> {
    try {
      const stored = await readBytes(backupUri);
      const restored = await restoreBackup(this.uri, decodeBackup(stored), (version) =>
        this.openVersion(version),
      );
      this.saved = undefined;
      if (restored) {
        this.asOpened = this.disk = restored.disk;
        await this.show({ version: restored.version });
        this.diskCheck.request();
      } else {
        this.stranded = stored;
        this.failure = { title: `${this.name} has changed or gone`, detail: STRANDED };
      }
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
    const chosen = this.choices.formatOf(this.uri.toString());
    return version.open((bytes, format) => openArchive(this.uri, bytes, format), chosen);
  }

  private async show(step: Step, change: Change = {}): Promise<void> {
    try {
      this.archive = await this.openVersion(step.version);
    } catch (error) {
      const problem = error instanceof ForeignFileError ? 'holds no music to show' : 'cannot be opened';
      this.archive = undefined;
      this.failure = { title: `${this.name} ${problem}`, detail: explain(error) };
    }
    this.current = step;
    this.changed.fire(change);
  }
}
