import type * as vscode from 'vscode';
import type { Choices } from '../choices';
import { SequenceDocument } from '../document/sequence-document';
import { SETTLE_MS, SongFile } from '../document/song-file';
import type { Pages } from '../editor/pages';
import { isSameUri } from '../files/disk';
import { reportingErrors } from '../notify';
import { Debouncer } from '../timing';

/** The songs of a file under a URI that always opens in Bytescore. It follows the file's own tab, or else the disk. */
export class MirrorFile extends SongFile {
  readonly readOnly = "This view is the debugger's. Edit the file in its own tab, and it follows.";
  private readonly rereading = new Debouncer(SETTLE_MS, () => void reportingErrors(() => this.read()));

  constructor(
    uri: vscode.Uri,
    source: vscode.Uri,
    choices: Choices,
    private readonly pages: Pages,
  ) {
    super(uri, source, choices);
  }

  async read(): Promise<void> {
    const open = this.pages.all.map(({ file }) => file).find((file) => this.isOriginal(file));
    const { archive, failure } = open ?? (await SequenceDocument.open(this.location, this.choices));
    if (archive && archive === this.archive) return;
    this.archive = archive;
    this.failure = failure;
    this.changed.fire({});
  }

  override follow(): void {
    super.follow();
    this.subscriptions.push(
      this.rereading,
      this.pages.onDidShow(({ file }) => this.isOriginal(file) && this.rereading.request(0)),
    );
  }

  protected changedOnDisk(): void {
    this.rereading.request();
  }

  private isOriginal(file: SongFile): boolean {
    return file instanceof SequenceDocument && isSameUri(file.location, this.location);
  }
}
