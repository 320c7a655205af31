import { strToU8 } from 'fflate';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../../core/model/diagnostic';
import {
  type ChoicesFile,
  choicesFileName,
  choicesFileText,
  NO_CHOICES_FILE,
  readChoicesFile,
} from '../../core/song/import/choices-file';
import { nameOf, parentOf, readBytesIfAny, sibling } from '../files/disk';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';
import { TaskQueue } from '../timing';

const ABSOLUTE = /^([a-z]:)?\//i;

/** The file of choices beside a MIDI file. Every change is written at once. */
export class KeptChoices {
  readonly uri: vscode.Uri;
  value: ChoicesFile = NO_CHOICES_FILE;
  /** Set while `value` is ahead of a file that cannot be written. */
  private isUnwritten = false;
  private readonly tasks = new TaskQueue();

  constructor(private readonly source: vscode.Uri) {
    this.uri = sibling(source, choicesFileName(nameOf(source)));
  }

  /** Gives whether anything has changed. Throws InputError if the file is faulty. */
  read(): Promise<boolean> {
    return this.tasks.run(() => this.takeFromDisk());
  }

  /** The file is read first, so that neither a faulty one nor the work of another view is written over. */
  update(change: (file: ChoicesFile) => ChoicesFile): Promise<void> {
    return this.tasks.run(async () => {
      await this.takeFromDisk();
      this.value = change(this.value);
      try {
        await writeFile(this.uri, strToU8(choicesFileText(this.value)));
        this.isUnwritten = false;
      } catch (error) {
        if (!this.isUnwritten)
          notify('warning', `Your choices will be lost when this import is closed. ${messageOf(error)}`);
        this.isUnwritten = true;
      }
    });
  }

  /** How the file names another. Where the two share no folder, as on different drives, that is its whole path. */
  pathOf({ path }: vscode.Uri): string {
    const [from, to] = [parentOf(this.source).path, path].map((each) => each.split('/').filter(Boolean));
    let shared = 0;
    while (shared < from.length && from[shared] === to.at(shared)) shared++;
    if (shared === 0 && from.length > 0) return path.replace(/^\/(?=[a-z]:)/i, '');
    return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
  }

  uriOf(path: string): vscode.Uri {
    if (!ABSOLUTE.test(path)) return sibling(this.source, path);
    return this.source.with({ path: path.startsWith('/') ? path : `/${path}` });
  }

  private async takeFromDisk(): Promise<boolean> {
    if (this.isUnwritten) return false;
    const before = JSON.stringify(this.value);
    try {
      const bytes = await readBytesIfAny(this.uri);
      this.value = bytes ? readChoicesFile(bytes) : NO_CHOICES_FILE;
    } catch (error) {
      throw new InputError(`${nameOf(this.uri)} must be corrected or deleted. ${messageOf(error)}`);
    }
    return JSON.stringify(this.value) !== before;
  }
}
