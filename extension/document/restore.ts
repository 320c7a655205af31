import type * as vscode from 'vscode';
import { joined, type Pieces } from '../../core/base/pieces';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { NamedFile } from '../../core/model/song';
import { readBytesIfAny } from '../files/disk';
import { type Backup, fingerprintOf } from './backup';
import { applyChanges, changesBetween } from './part-changes';
import { Version } from './version';

/** What a file held when it was last read or written. */
export interface DiskState {
  readonly pieces: Pieces;
  /** Those of its shell, if it has one. */
  readonly parts?: readonly NamedFile[];
}

export interface Restored {
  readonly version: Version;
  /** Absent if the file is no longer the one that the work started from. */
  readonly disk?: DiskState;
}

/** `disk` is absent if somebody else has changed the file since. */
export async function backupOf(
  version: Version,
  archive: Archive | undefined,
  disk: DiskState | undefined,
): Promise<Backup> {
  if (archive?.shell) return { changes: await changesBetween(disk?.parts ?? [], archive.shell.parts) };
  return {
    bytes: joined(version.pieces()),
    diskFingerprint: await fingerprintOf(disk && joined(disk.pieces)),
  };
}

/** Undefined if the backup holds changes to something that the file no longer has. */
export async function restoreBackup(
  uri: vscode.Uri,
  backup: Backup,
  open: (version: Version) => Promise<Archive>,
): Promise<Restored | undefined> {
  const found = await readBytesIfAny(uri);
  if ('bytes' in backup) {
    const isSame = found && (await fingerprintOf(found)) === backup.diskFingerprint;
    return { version: Version.of(backup.bytes), disk: isSame ? { pieces: [found] } : undefined };
  }
  if (!found) return undefined;
  try {
    let version = Version.of(found);
    let archive = await open(version);
    const parts = archive.shell?.parts;
    const rewritten = parts && (await applyChanges(parts, backup.changes));
    if (!rewritten) return undefined;
    for (const change of rewritten) archive = await open((version = version.after(archive, change)));
    const isSame = backup.changes.every(({ fingerprint }) => fingerprint !== undefined);
    return { version, disk: isSame ? { pieces: [found], parts } : undefined };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
