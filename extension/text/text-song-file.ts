import * as vscode from 'vscode';
import type { Archive } from '../../core/model/archive';
import type { Includes } from '../../core/song/assembly/includes';
import type { Choices } from '../choices';
import { SongFile } from '../document/song-file';
import { isSameUri } from '../files/disk';
import { explain } from '../notify';
import { Debouncer, TaskQueue } from '../timing';
import { IncludeWatch } from './includes';
import { locationOfText } from './view-uri';

const TYPING_PAUSE_MS = 120;

export interface TextReading {
  readonly archive: Archive;
  /** Of assembly text, by line: where its bytes start. */
  readonly lineOffsets?: readonly (number | undefined)[];
  /** The offset of the bytes that the text at a position gives. */
  offsetAt(position: vscode.Position): number | undefined;
}

/** One way of getting songs from text. */
export interface TextReader {
  readonly readOnly: string;
  readonly includesOf?: (text: vscode.TextDocument) => Promise<Includes>;
  /** Throws InputError if the text gives no song as it stands. */
  read(text: vscode.TextDocument, includes?: Includes): TextReading;
}

/** The songs of a text document. While the text is faulty, the last good ones stay. */
export class TextSongFile extends SongFile {
  readonly readOnly: string;
  private reading?: TextReading;
  /** Where the cursor went while the text was ahead of `reading`. */
  private cursor?: vscode.Position;
  private isBehind = false;
  private includes?: Includes;
  private includeWatch?: IncludeWatch;
  private readonly tasks = new TaskQueue();
  private readonly rereading = new Debouncer(TYPING_PAUSE_MS, () => void this.read());

  constructor(
    uri: vscode.Uri,
    private source: vscode.Uri,
    private readonly reader: TextReader,
    choices: Choices,
  ) {
    super(uri, locationOfText(source), choices);
    this.readOnly = reader.readOnly;
  }

  /** The assembly text that the songs come from, if they come from any. */
  get assembly(): { uri: vscode.Uri; lineOffsets: readonly (number | undefined)[] } | undefined {
    const lineOffsets = this.reading?.lineOffsets;
    return lineOffsets && { uri: this.source, lineOffsets };
  }

  read(): Promise<void> {
    return this.tasks.run(async () => {
      try {
        const text = await this.openText();
        this.includes = await this.reader.includesOf?.(text);
        this.includeWatch?.follow(this.source, this.includes);
        this.reading = this.reader.read(text, this.includes);
        this.archive = this.reading.archive;
        this.stale = '';
      } catch (error) {
        const detail = explain(error);
        if (this.archive) this.stale = detail;
        else this.failure = { title: `${this.name} gives no song yet`, detail };
      }
      this.isBehind = false;
      this.changed.fire({});
      this.revealCursor();
    });
  }

  override follow(): void {
    super.follow();
    this.includeWatch = new IncludeWatch(() => this.rereading.request());
    this.includeWatch.follow(this.source, this.includes);
    this.subscriptions.push(
      this.includeWatch,
      this.rereading,
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0 || !this.isSource(document)) return;
        this.source = document.uri;
        this.isBehind = true;
        this.rereading.request();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections }) => {
        if (!this.isSource(textEditor.document)) return;
        this.cursor = selections.at(0)?.active;
        if (!this.isBehind) this.revealCursor();
      }),
    );
  }

  /** Also how an untitled document is found to have been saved. */
  protected changedOnDisk(): void {
    this.source = this.location;
    this.rereading.request();
  }

  private isSource({ uri }: vscode.TextDocument): boolean {
    return isSameUri(locationOfText(uri), this.location);
  }

  private async openText(): Promise<vscode.TextDocument> {
    const open = vscode.workspace.textDocuments.find(({ uri }) => isSameUri(uri, this.source));
    if (open) return open;
    return vscode.workspace
      .openTextDocument(this.location)
      .then(undefined, () => vscode.workspace.openTextDocument(this.source));
  }

  private revealCursor(): void {
    const offset = this.cursor && !this.stale ? this.reading?.offsetAt(this.cursor) : undefined;
    this.cursor = undefined;
    if (offset !== undefined) this.revealed.fire(offset);
  }
}
