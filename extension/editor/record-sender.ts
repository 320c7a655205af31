import * as vscode from 'vscode';
import { verdictsOnChange } from '../../core/files/check';
import { findingText, isTrouble } from '../../core/kit/containers/verdicts';
import type { Archive } from '../../core/model/archive';
import type { RecordMessage } from '../../core/protocol/to-page';
import { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import { notify, reportingErrors } from '../notify';
import { Debouncer } from '../timing';
import { changeSong } from './change-song';

/** A check plays the whole song, so it waits for a user who is browsing or typing to pause. */
const CHECK_AFTER_MS = 400;

/** Sends a page the record of its song, and checks that song after each change. */
export class RecordSender {
  private songId = '';
  /** What the last check was of, and the kinds of trouble that it found. */
  private checked: { readonly archive?: Archive; readonly troubles: ReadonlySet<string> };
  private readonly checking = new Debouncer(CHECK_AFTER_MS, () => void reportingErrors(() => this.check()));

  constructor(
    private readonly file: SongFile,
    private readonly post: (message: RecordMessage) => void,
  ) {
    this.checked = { archive: file.archive, troubles: new Set() };
  }

  send(songId: string): void {
    this.songId = songId;
    const fields = this.file.archive?.records?.fieldsOf(songId);
    if (!fields) return;
    this.post({ type: 'record', songId, fields });
    this.checking.request();
  }

  async set(songId: string, key: string, value: number): Promise<void> {
    const { file } = this;
    const { archive } = file;
    const field = archive?.records?.fieldsOf(songId).find((own) => own.key === key);
    if (!archive || !field) return;
    try {
      await changeSong(
        file,
        archive,
        songId,
        { type: 'set', values: { [key]: value } },
        `Change ${field.title}`,
      );
    } catch (error) {
      // The page still shows what was typed.
      this.send(this.songId);
      throw error;
    }
  }

  dispose(): void {
    this.checking.dispose();
  }

  private check(): void {
    const { file, songId, checked } = this;
    const { archive } = file;
    if (!archive?.records || !archive.songs.some(({ id }) => id === songId)) return;
    const verdicts = verdictsOnChange(
      archive,
      songId,
      file instanceof SequenceDocument ? file.before : undefined,
    );
    const troubles = new Map(
      verdicts.flatMap(({ id, name, findings }) =>
        findings
          .filter(isTrouble)
          .map(
            (finding) =>
              [
                `${id} ${finding.topic} ${finding.severity}`,
                { ...finding, message: `${name}: ${finding.message}` },
              ] as const,
          ),
      ),
    );
    const fresh = [...troubles].filter(([kind]) => !checked.troubles.has(kind)).map(([, finding]) => finding);
    const alert = fresh.find(({ severity }) => severity === 'error') ?? fresh.at(0);
    this.checked = { archive, troubles: new Set(troubles.keys()) };
    this.post({ type: 'record', songId, fields: archive.records.fieldsOf(songId), verdicts });
    if (!alert || archive === checked.archive) return;
    notify(alert.severity, findingText(alert), {
      'Check All Songs': () => vscode.commands.executeCommand('bytescore.checkArchive', file.location),
    });
  }
}
