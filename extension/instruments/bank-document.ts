import * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { baseName } from '../../core/base/file-names';
import { type OpenedBanks, openBanks } from '../../core/files/open-banks';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { BankFile } from '../../core/model/song';
import type { Choices } from '../choices';
import { refuseSave } from '../document/conflicts';
import { keepMarked } from '../document/dirty-mark';
import { SETTLE_MS, SongFile } from '../document/song-file';
import {
  fileNamesIn,
  isSameUri,
  nameOf,
  parentOf,
  readBytes,
  readBytesIfAny,
  sibling,
  statOf,
  whyUnwritable,
} from '../files/disk';
import { overwriteFile, writeFile } from '../files/write-file';
import { notify, reportingErrors } from '../notify';
import { Debouncer, TaskQueue } from '../timing';
import { decodeBankBackup, encodeBankBackup, type Files } from './bank-backup';
import { setUnsavedBankFile } from './unsaved-banks';

/** A bank opened by itself. Its samples may be in files beside it, which are edited, undone and saved along with it. */
export class BankDocument extends SongFile {
  /** Absent if the file is no bank. */
  opened?: OpenedBanks;
  readOnly: string | undefined;

  /** What was last read from or written to the disk. */
  private readonly disk = new Map<string, Uint8Array>();
  /** The files that differ from that. */
  private unsaved: Files = new Map();
  private readonly tasks = new TaskQueue();
  private readonly diskCheck = new Debouncer(SETTLE_MS, () => {
    void reportingErrors(() => this.tasks.run(() => (this.isDirty ? undefined : this.takeFromDisk())));
  });
  private readonly edited = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<BankDocument>>();
  readonly onDidEdit = this.edited.event;
  private readonly diverged = new vscode.EventEmitter<void>();
  readonly onDidDiverge = this.diverged.event;

  /** Undefined if the file is no bank. */
  static async open(uri: vscode.Uri, choices: Choices, backupId?: string): Promise<BankDocument | undefined> {
    const document = new BankDocument(uri, uri, choices);
    document.subscriptions.push(document.edited, document.diverged, document.diskCheck);
    try {
      await document.show(backupId === undefined ? new Map() : await document.restored(backupId));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (document.opened) return document;
    document.dispose();
    return undefined;
  }

  get isDirty(): boolean {
    return this.unsaved.size > 0;
  }

  watchTabs(viewType: string): void {
    this.subscriptions.push(keepMarked(this, viewType, () => this.diverged.fire()));
  }

  settled(): Promise<void> {
    return this.tasks.run(() => undefined);
  }

  /** False for one that was made up to play the others by, as for waves that have no bank. */
  isStored({ name, bytes }: BankFile): boolean {
    return bytes === this.bytesOf(name);
  }

  /** One undoable change to some of its files. */
  change(files: readonly BankFile[], label: string): Promise<void> {
    return this.tasks.run(async () => {
      const after: Files = new Map(files.map(({ name, bytes }) => [name, bytes]));
      const before: Files = new Map(files.map(({ name, bytes }) => [name, this.bytesOf(name) ?? bytes]));
      const apply = (changes: Files): Promise<void> => this.show(new Map([...this.unsaved, ...changes]));
      await apply(after);
      const [undo, redo] = [before, after].map((changes) => () => this.tasks.run(() => apply(changes)));
      this.edited.fire({ document: this, label, undo, redo });
    });
  }

  save(): Promise<void> {
    return this.tasks.run(async () => {
      for (const [name, bytes] of this.unsaved) {
        const found = await readBytesIfAny(sibling(this.uri, name));
        if (found && ![bytes, this.disk.get(name)].some((known) => known && sameBytes(found, known)))
          refuseSave(this.uri, () => this.disk.set(name, found), name);
      }
      // The samples go first, so that a save which stops half-way leaves no zone without its sample.
      for (const [name, bytes] of [...this.unsaved].sort(
        ([a], [b]) => +(a === this.name) - +(b === this.name),
      )) {
        await overwriteFile(sibling(this.uri, name), [bytes]);
        this.disk.set(name, bytes);
      }
      await this.show(new Map());
    });
  }

  /** Its other files are written beside the copy, under the names by which the copy finds them. */
  async saveAs(destination: vscode.Uri): Promise<void> {
    if (isSameUri(destination, this.uri)) return this.save();
    const [stem, newStem] = [this.name, nameOf(destination)].map(baseName);
    const others = (this.opened?.banks[0].load() ?? []).filter(
      (file) => this.isStored(file) && file.name !== this.name,
    );
    const copies = others.map(({ name, bytes }) => {
      if (!name.toLowerCase().startsWith(`${stem.toLowerCase()}.`))
        throw new InputError(
          `This bank shares ${name} with other banks, so it can only be saved where it is.`,
        );
      return { uri: sibling(destination, newStem + name.slice(stem.length)), bytes };
    });
    for (const { uri } of copies)
      if (await statOf(uri))
        throw new InputError(`The copy needs the name ${nameOf(uri)} too, which is taken.`);
    for (const { uri, bytes } of copies) await writeFile(uri, bytes);
    await writeFile(destination, await this.read(this.name));
    await this.revert();
  }

  revert(): Promise<void> {
    return this.tasks.run(() => this.takeFromDisk());
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const original = new Map([...this.disk].filter(([name]) => this.unsaved.has(name)));
    await vscode.workspace.fs.writeFile(destination, encodeBankBackup({ changed: this.unsaved, original }));
    return {
      id: destination.toString(),
      delete: () => void vscode.workspace.fs.delete(destination).then(undefined, () => undefined),
    };
  }

  override dispose(): void {
    this.publish(new Map());
    super.dispose();
  }

  protected override changedBeside(file: vscode.Uri): void {
    if (this.disk.has(nameOf(file)) || baseName(nameOf(file)).startsWith(baseName(this.name)))
      this.changedOnDisk();
  }

  protected changedOnDisk(): void {
    this.diskCheck.request();
  }

  private bytesOf(name: string): Uint8Array | undefined {
    return this.unsaved.get(name) ?? this.disk.get(name);
  }

  private readonly read = async (name: string): Promise<Uint8Array> => {
    const bytes =
      this.bytesOf(name) ?? (await readBytes(name === this.name ? this.uri : sibling(this.uri, name)));
    if (!this.unsaved.has(name)) this.disk.set(name, bytes);
    return bytes;
  };

  private async restored(backupId: string): Promise<Files> {
    try {
      const { changed, original } = decodeBankBackup(await readBytes(vscode.Uri.parse(backupId)));
      for (const [name, bytes] of original) this.disk.set(name, bytes);
      return changed;
    } catch (error) {
      notify(
        'error',
        `The backup of your unsaved changes to ${this.name} cannot be read. ${messageOf(error)}`,
      );
      return new Map();
    }
  }

  /** A deleted file stays on show. */
  private async takeFromDisk(): Promise<void> {
    if (await statOf(this.uri)) this.disk.clear();
    await this.show(new Map());
  }

  private publish(unsaved: Files): void {
    for (const name of [...this.unsaved.keys(), ...unsaved.keys()])
      setUnsavedBankFile(sibling(this.uri, name), unsaved.get(name));
    this.unsaved = unsaved;
  }

  private async show(files: Files): Promise<void> {
    const differs = ([name, bytes]: [string, Uint8Array]): boolean =>
      !sameBytes(bytes, this.disk.get(name) ?? new Uint8Array());
    this.publish(new Map([...files].filter(differs)));
    const list = async (): Promise<string[]> => [
      ...new Set([...(await fileNamesIn(parentOf(this.uri))), ...files.keys()]),
    ];
    const own = { name: this.name, bytes: await this.read(this.name) };
    this.opened = await openBanks(own, { list, read: this.read });
    this.failure = this.opened
      ? { title: `${this.name} is a bank of instruments`, detail: 'It holds no songs.' }
      : {
          title: `${this.name} is no longer a bank`,
          detail: 'Close it and open it again to see what it is now.',
        };
    this.readOnly = await whyUnwritable(this.uri);
    this.changed.fire({});
  }
}
