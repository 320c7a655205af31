import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { isAssemblyName } from '../../core/files/open-text';
import type { Archive, SongEntry } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import type { Page } from '../editor/page';
import { isSameUri, nameOf } from '../files/disk';
import { LANGUAGE_ID } from '../language/documents';
import type { Services } from '../services';
import { ASSEMBLY_READER } from '../text/readers';
import { TextSongFile } from '../text/text-song-file';
import { askForOne } from './ask';

/** What a command was invoked on: a page, through one of its buttons; a file, through a menu; or nothing. */
export type Target = Page | vscode.Uri | undefined;

/** A file with songs in it, and the page that the user has it in, if any. */
export interface Subject {
  readonly file: SongFile;
  readonly archive: Archive;
  readonly page?: Page;
}

export function pageFor({ pages }: Services, target: Target): Page {
  const page = target instanceof vscode.Uri ? pages.showing(target) : (target ?? pages.active);
  if (!page) throw new InputError('Open a song in Bytescore first.');
  return page;
}

export function isAssembly(uri: vscode.Uri): boolean {
  const open = vscode.workspace.textDocuments.find((text) => isSameUri(text.uri, uri));
  return open?.languageId === LANGUAGE_ID || isAssemblyName(nameOf(uri));
}

/** Reads a file that no editor has open. It watches nothing, so it need not be disposed of. */
async function readOnce({ choices }: Services, uri: vscode.Uri): Promise<SongFile> {
  if (!isAssembly(uri)) return SequenceDocument.open(uri, choices);
  const file = new TextSongFile(uri, uri, ASSEMBLY_READER, choices);
  await file.read();
  return file;
}

/** An open file is taken as it stands in its editor, unsaved changes included. */
export async function subjectFor(services: Services, target: Target): Promise<Subject> {
  const chosen = target ?? services.pages.active ?? vscode.window.activeTextEditor?.document.uri;
  const isClosed = chosen instanceof vscode.Uri && !services.pages.showing(chosen);
  if (isClosed) return subjectOf(await readOnce(services, chosen));
  const page = pageFor(services, chosen);
  return subjectOf(page.file, page);
}

function subjectOf(file: SongFile, page?: Page): Subject {
  if (!file.archive) throw new InputError(`${file.failure.title}. ${file.failure.detail}`);
  if (file.stale) throw new InputError(`${file.name} has an error. ${file.stale}`);
  return { file, archive: file.archive, page };
}

export async function pickSong(songs: readonly SongEntry[], title: string): Promise<SongEntry> {
  if (songs.length === 0) throw new InputError('This file holds no sequences.');
  if (songs.length === 1) return songs[0];
  const items = songs.map((entry) => ({ label: entry.name, description: entry.id, entry }));
  return (await askForOne(items, title)).entry;
}

/** For commands about a sequence's bytes, to which the songs of one sequence file are all the same. */
export function distinctSequences({ songs }: Pick<Archive, 'songs'>): SongEntry[] {
  const seen = new Set<string>();
  return songs.filter(({ member }) => !seen.has(member) && seen.add(member));
}

/** The song on the page, or else the sequence that the user picks. */
export async function sequenceOf({ archive, page, file }: Subject): Promise<SongEntry> {
  return page?.entry ?? pickSong(distinctSequences(archive), `Which song of ${file.name}?`);
}

/** The name that files made from a song start with, not yet safe as a path. */
export function stemOf({ file, archive }: Subject, entry: SongEntry): string {
  const isNamedByNumber = !archive.members && archive.songs[0].member === archive.songs.at(1)?.member;
  return isNamedByNumber ? `${baseName(file.name)} - ${entry.name}` : entry.name;
}
