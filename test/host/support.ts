import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { formatById } from '../../core/files/registry';
import { unpackAnalysis } from '../../core/protocol/unpack-analysis';
import { Choices } from '../../extension/choices';
import { SequenceDocument } from '../../extension/document/sequence-document';
import { Page } from '../../extension/editor/page';

const PATIENCE_MS = 30_000;

export const extension = () => vscode.extensions.getExtension('bytescore.bytescore');
export const read = (uri) => new Uint8Array(readFileSync(uri.fsPath));
export const example = (name) => read(vscode.Uri.joinPath(extension().extensionUri, 'examples', name));
export const run = (command, ...args) => vscode.commands.executeCommand(command, ...args);

/** Waits for `check` to give something truthy, and returns it. */
export async function eventually(check) {
  for (const start = Date.now(); Date.now() - start < PATIENCE_MS; await delay(25)) {
    const result = await check();
    if (result) return result;
  }
  assert.fail(`This never came true: ${check}`);
}

export function freshChoices() {
  const stored = new Map();
  return new Choices({
    get: (key) => stored.get(key),
    update: async (key, value) => void stored.set(key, value),
  });
}

const cleanUps = [];

export function disposedAfterTest(thing) {
  cleanUps.push(() => thing.dispose());
  return thing;
}

afterEach(async () => {
  await run('workbench.action.closeAllEditors');
  for (const cleanUp of cleanUps.splice(0).reverse()) cleanUp();
});

/** Copies examples into an empty folder, and returns a function that gives the URIs of its files. */
export function folderWith(...examples) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bytescore-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  for (const name of examples) {
    cpSync(path.join(extension().extensionPath, 'examples', name), path.join(folder, path.basename(name)));
  }
  return (name = '') => vscode.Uri.file(path.join(folder, name));
}

/** A document, and the edits that it has told VS Code of. */
export async function openDocument(uri, { choices = freshChoices(), backupId } = {}) {
  const document = disposedAfterTest(await SequenceDocument.open(uri, choices, { backupId }));
  const edits = [];
  document.onDidEdit((edit) => edits.push(edit));
  document.follow();
  return { document, edits };
}

/** Stands where the webview does. */
export async function viewOf(file, ready = {}, whileLoading = () => {}) {
  const messages = [];
  const requests = [];
  const page = disposedAfterTest(
    new Page(file, {
      post: (message) => messages.push(...(message.type === 'opening' ? message.messages : [message])),
      isActive: () => false,
      startedPlaying: () => requests.push('playing'),
      perform: (action) => requests.push(action),
      askDebugger: (event) => requests.push(event),
      showed: () => undefined,
    }),
  );
  const last = (type) => messages.findLast((message) => message.type === type);
  const unpacked = (earlier, { song, analysis }) =>
    unpackAnalysis(formatById(song.format), song.bytes, analysis, earlier);
  const analysis = () => messages.filter(({ type }) => type === 'song').reduce(unpacked, undefined);
  const rows = () => analysis().listing.rows;
  await page.sendOpening();
  await whileLoading();
  await page.receive({ type: 'ready', ...ready });
  // A page that was left on a song of its own turns the opening down.
  if (ready.songId !== undefined) await page.receive({ type: 'ready', ...ready });
  return {
    page,
    messages,
    requests,
    last,
    analysis,
    rows,
    bytes: () => last('song').song.bytes,
    async edit(edit, revision = last('song').revision) {
      await page.receive({ type: 'edit', revision, edit });
      return last('editResult');
    },
    /** Changes the first note's key, and nothing else. */
    transpose(semitones = 1) {
      const row = rows().findIndex(({ opcode }) => opcode.kind === 'note');
      return this.edit({ type: 'transpose', rows: [row], semitones });
    },
  };
}

let schemes = 0;

/** A file system in memory with one file. Writes to paths that `failsFor` picks stop half-way. */
export function memoryFile(name, bytes, { isReadonly = false, failsFor = () => false } = {}) {
  const files = new Map([[`/${name}`, bytes]]);
  const get = (uri) => {
    if (!files.has(uri.path)) throw vscode.FileSystemError.FileNotFound(uri);
    return files.get(uri.path);
  };
  const provider = {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => {}),
    stat: (uri) =>
      uri.path === '/'
        ? { type: vscode.FileType.Directory, size: 0, ctime: 0, mtime: 0 }
        : { type: vscode.FileType.File, size: get(uri).length, ctime: 0, mtime: 0 },
    readDirectory: () => [...files.keys()].map((file) => [file.slice(1), vscode.FileType.File]),
    createDirectory() {},
    readFile: get,
    writeFile(uri, content) {
      files.set(uri.path, new Uint8Array(failsFor(uri.path) ? content.subarray(0, 10) : content));
      if (failsFor(uri.path)) throw vscode.FileSystemError.Unavailable('The disk is full.');
    },
    delete: (uri) => void files.delete(uri.path),
    rename(from, to) {
      files.set(to.path, get(from));
      files.delete(from.path);
    },
  };
  const scheme = `memory${schemes++}`;
  disposedAfterTest(vscode.workspace.registerFileSystemProvider(scheme, provider, { isReadonly }));
  return { uri: vscode.Uri.from({ scheme, path: `/${name}` }), files };
}
