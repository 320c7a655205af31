import type * as vscode from 'vscode';
import { decodeText } from '../../core/base/decode-text';
import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { Label, Listing } from '../../core/model/listing';
import { namedListing } from '../../core/song/names/apply';
import { bookText, EMPTY_BOOK, type NameBook, readBook } from '../../core/song/names/book';
import { LabelTrail } from '../../core/song/names/label-trail';
import { nameOf, readBytesIfAny } from '../files/disk';
import { notify } from '../notify';
import { TaskQueue } from '../timing';
import { namesUriOf } from './location';

async function writeBook(uri: vscode.Uri, book: NameBook): Promise<void> {
  const { overwriteFile } = await import('../files/write-file');
  await overwriteFile(uri, [new TextEncoder().encode(bookText(book))]);
}

/** The names that the user has given in one file. They are written beside it as soon as they are given. */
export class UserNames {
  book = EMPTY_BOOK;
  readonly uri: vscode.Uri;
  /** Why the file of names cannot be read. It is then not written over either. */
  private fault?: string;
  private firstReading?: Promise<unknown>;
  private readonly trail = new LabelTrail();
  private readonly tasks = new TaskQueue();

  constructor(
    location: vscode.Uri,
    private readonly onChange: () => void,
  ) {
    this.uri = namesUriOf(location);
  }

  /** Resolves once `book` is that of the disk. */
  async ready(): Promise<void> {
    await (this.firstReading ??= this.tasks.run(() => this.read()));
  }

  changedOnDisk(): Promise<void> {
    return this.tasks.run(() => this.catchUp());
  }

  /** `listing` is that of `bytes`, as decoded. */
  applyTo(listing: Listing, archive: Archive, entry: SongEntry, bytes: Uint8Array): Listing {
    return namedListing(listing, this.book, archive, entry, this.trail.placesIn(entry.member, bytes));
  }

  /** Call for the bytes before an edit, and for those after it. */
  labelsAreAt(member: string, bytes: Uint8Array, labels: readonly Label[]): void {
    this.trail.record(this.book, member, bytes, labels);
  }

  /** `placed` is the name of a label that the change puts somewhere. */
  change(changed: (book: NameBook) => NameBook, placed?: string): Promise<void> {
    return this.tasks.run(async () => {
      await this.catchUp();
      if (this.fault !== undefined) throw new InputError(`${this.fault} Mend or delete it first.`);
      if (placed !== undefined) this.trail.forget(placed);
      await this.write(changed(this.book));
      this.onChange();
    });
  }

  /** Call when the file has been saved as `archive`, or with `copy` under another name. */
  saved(archive: Archive, copy?: vscode.Uri): Promise<void> {
    return this.tasks.run(async () => {
      if (this.book.songs.length === 0) return;
      try {
        await this.catchUp();
        const book = this.trail.broughtUpToDate(this.book, archive);
        if (copy) await writeBook(namesUriOf(copy), book);
        else if (this.fault === undefined) await this.write(book);
      } catch (error) {
        notify('warning', `The file was saved, but not the new places of your labels. ${messageOf(error)}`);
      }
    });
  }

  private async write(book: NameBook): Promise<void> {
    if (bookText(book) === bookText(this.book)) return;
    await writeBook(this.uri, book);
    this.book = book;
  }

  private async catchUp(): Promise<void> {
    if (await this.read()) this.onChange();
  }

  /** Whether the names have changed. */
  private async read(): Promise<boolean> {
    let { book } = this;
    try {
      // A git revision, or text that was never saved, has nothing beside it.
      const isOnDisk = !['untitled', 'git'].includes(this.uri.scheme);
      const bytes = isOnDisk ? await readBytesIfAny(this.uri) : undefined;
      book = bytes ? readBook(decodeText(bytes)) : EMPTY_BOOK;
      this.fault = undefined;
    } catch (error) {
      const fault = `The names in ${nameOf(this.uri)} cannot be read. ${messageOf(error)}`;
      if (fault !== this.fault && error instanceof InputError) notify('warning', fault);
      this.fault = fault;
    }
    if (bookText(book) === bookText(this.book)) return false;
    this.book = book;
    this.trail.forget();
    return true;
  }
}
