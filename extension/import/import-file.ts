import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { safeStem } from '../../core/base/safe-names';
import { bankName, withBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { isNameFor } from '../../core/files/import-targets';
import { openLooseFile } from '../../core/files/loose-file';
import { formatById } from '../../core/files/registry';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { Format } from '../../core/model/format';
import { looseSong, type Song } from '../../core/model/song';
import type { ImportView } from '../../core/protocol/import-view';
import {
  budgetOf,
  type Imported,
  importSilence,
  importSong,
  type ImportSource,
  type ImportTarget,
} from '../../core/song/import';
import type { Choices } from '../../core/song/import/choices';
import { type StoredBank, storedChoices, targetKey } from '../../core/song/import/choices-file';
import { songCount } from '../../core/song/import/midi';
import type { BankOrder } from '../../core/song/import/own-bank';
import { pageFor, type Target } from '../commands/subject';
import { SequenceDocument } from '../document/sequence-document';
import { SETTLE_MS, SongFile } from '../document/song-file';
import { isSameUri, nameOf, readBytes, watchBeside } from '../files/disk';
import { explain, reportingErrors } from '../notify';
import type { Services } from '../services';
import type { ImportAim } from '../text/view-uri';
import { Debouncer, TaskQueue } from '../timing';
import { KeptChoices } from './kept-choices';
import { type Replaced, resultView, verdictView } from './view';

/** The check rewrites the archive and plays the song, so it waits until the user has stopped trying instruments. */
const CHECK_AFTER_MS = 800;

function archiveOf(song: Song, fileName: string): Archive {
  const loose = openLooseFile(song.format, song.bytes, fileName);
  return { ...loose, songs: [{ ...loose.songs[0], load: () => song }] };
}

/** A MIDI file, shown as the song that it would become. It follows that file, its choices and its bank. */
export class ImportFile extends SongFile {
  readonly readOnly = 'This is the result of an import. Change the table of parts, or save it and edit that.';
  readonly format: Format;
  readonly kept: KeptChoices;
  /** Absent if there is nothing to save. */
  result?: Imported;
  replaced?: Replaced;

  private serial = 0;
  private isWaiting = false;
  private readonly tasks = new TaskQueue();
  private readonly rereading = new Debouncer(SETTLE_MS, () => void this.read());
  private readonly checking = new Debouncer(CHECK_AFTER_MS, () => void this.tasks.run(() => this.check()));
  private archiveChanges?: vscode.Disposable;

  constructor(
    uri: vscode.Uri,
    source: vscode.Uri,
    readonly aim: ImportAim,
    private readonly services: Services,
  ) {
    super(uri, source, services.choices);
    this.format = formatById(aim.format);
    this.kept = new KeptChoices(source);
    this.subscriptions.push(this.rereading, this.checking, {
      dispose: () => void this.archiveChanges?.dispose(),
    });
  }

  /** A song that is replaced keeps its own bank, unless one is made for it. */
  get storedBank(): StoredBank | undefined {
    const stored = this.kept.value.banks[this.format.id] as StoredBank | undefined;
    return stored && 'files' in stored && this.aim.archive !== undefined ? undefined : stored;
  }

  /** Where it was last saved as a file. A path that the choices give is taken only for a file of this format. */
  get savedAs(): vscode.Uri | undefined {
    const { format, file = '', song } = this.kept.value.destination ?? {};
    const isOurs = format === this.format.id && song === undefined && isNameFor(this.format, file);
    return isOurs && this.aim.archive === undefined ? this.kept.uriOf(file) : undefined;
  }

  /** Imports afresh. Requests that come while one is waiting share it. */
  async read(): Promise<void> {
    if (this.isWaiting) return this.tasks.run(() => undefined);
    this.isWaiting = true;
    await this.tasks.run(async () => {
      this.isWaiting = false;
      this.checking.dispose();
      try {
        await this.convert();
        this.stale = '';
      } catch (error) {
        this.result = undefined;
        this.failure = { title: `${this.name} cannot be imported`, detail: explain(error) };
        this.stale = this.archive ? this.failure.detail : '';
        this.importView &&= { ...this.importView, serial: this.serial, refusal: this.stale };
      }
      this.changed.fire({});
      this.checking.request();
    });
  }

  override chooseForImport(choices: Choices, serial: number): void {
    const key = targetKey(this.format.id, this.makesBank);
    const keep = (): Promise<void> =>
      this.kept.update((file) => ({ ...file, targets: { ...file.targets, [key]: choices } }));
    void reportingErrors(keep).then(() => {
      this.serial = serial;
      return this.read();
    });
  }

  override reloadSound(): void {
    this.loader.forget();
    void this.read();
  }

  override follow(): void {
    super.follow();
    const followChoices = async (): Promise<void> => {
      if ((await this.kept.read().catch(() => true)) || !this.result) this.rereading.request();
    };
    this.subscriptions.push(
      watchBeside(this.location, (file) => void (isSameUri(file, this.kept.uri) && followChoices())),
    );
  }

  protected changedOnDisk(): void {
    this.rereading.request();
  }

  private get makesBank(): boolean {
    return this.storedBank !== undefined && 'soundFont' in this.storedBank;
  }

  private async convert(): Promise<void> {
    const { serial, format } = this;
    await this.kept.read();
    const source = { midi: await readBytes(this.location), TextDecoder };
    const songs = songCount(source.midi);
    const stored = storedChoices(this.kept.value, format.id, this.makesBank);
    const choices = songs > 1 ? { ...stored, song: Math.min(songs - 1, stored.song ?? 0) } : stored;
    const replaced = (this.replaced = await this.findReplaced());

    let target: ImportTarget =
      replaced?.entry.load() ?? (await this.loaded(looseSong(format, new Uint8Array())));
    let refusal: string | undefined;
    try {
      target = await this.withSound(target, source, choices);
      this.result = await importSong(source, target, choices);
    } catch (error) {
      this.result = undefined;
      refusal = explain(error);
    }
    const shown = this.result ?? (await importSilence(source, { ...target, bankOrder: undefined }, choices));
    const view = await resultView(target, shown);
    const budget = target.bankOrder && budgetOf(target, choices, shown.song.bytes.length);
    this.archive = archiveOf(shown.song, this.name);
    this.importView = {
      ...view,
      ...this.wording(),
      notices: this.result ? view.notices : [],
      size: { ...view.size, replaced: replaced?.entry.load().bytes.length, budget },
      serial,
      choices,
      songs,
      refusal,
    };
  }

  private async check(): Promise<void> {
    const { result, replaced, importView } = this;
    if (!result || !replaced || !importView) return;
    this.importView = { ...importView, verdict: await verdictView(replaced, result) };
    this.changed.fire({ isImportViewAlone: true });
  }

  private wording(): Pick<ImportView, 'target' | 'buttons'> {
    const { replaced, savedAs } = this;
    if (!replaced) {
      const buttons = savedAs
        ? ([`Save ${this.kept.pathOf(savedAs)}`, 'Save As…'] as const)
        : (['Save…'] as const);
      return { target: this.format.name, buttons };
    }
    const { entry, document } = replaced;
    return {
      target: `${entry.name} in ${document.name}`,
      buttons: ['Replace Song', 'Add as New…'],
    };
  }

  /** As it stands in its editor, or else as it is on disk. */
  private async findReplaced(): Promise<Replaced | undefined> {
    if (this.aim.archive === undefined) return undefined;
    const uri = vscode.Uri.parse(this.aim.archive);
    const known = this.replaced?.document;
    const document =
      this.services.pages.showing(uri)?.file ?? known ?? (await SequenceDocument.open(uri, this.choices));
    if (document !== known) {
      this.archiveChanges?.dispose();
      this.archiveChanges = document.onDidChange(() => this.rereading.request());
    }
    const { archive, failure } = document;
    if (!archive) throw new InputError(`${failure.title}. ${failure.detail}`);
    return { document, archive, entry: chooseSong(archive, this.aim.song) };
  }

  /** With the user's settings, and with the bank that lies beside the MIDI file if one fits. */
  private async loaded(song: Song): Promise<Song> {
    return (await this.loader.load(archiveOf(song, this.name).songs[0])).song;
  }

  private async withSound(
    target: ImportTarget,
    source: ImportSource,
    choices: Choices,
  ): Promise<ImportTarget> {
    const { storedBank: stored, replaced, format, kept } = this;
    if (stored && 'soundFont' in stored) {
      const soundFont = await this.loader.read(kept.uriOf(stored.soundFont));
      const roomBeside: BankOrder['roomBeside'] = (sequenceSize) =>
        replaced?.archive.records?.bankBudget(replaced.entry.id, sequenceSize);
      return { ...target, bankOrder: { soundFont, name: safeStem(baseName(this.name)), roomBeside } };
    }
    if (replaced || !format.banks) return target;
    // Which bank a song takes depends on the song, and how it is written depends on the bank.
    const { song } = await importSong(source, { ...target, bank: [] }, choices);
    if (!stored) return this.loaded(song);
    const uris = stored.files.map((file) => kept.uriOf(file));
    const offered = await this.loader.banksIn(song, format.banks, uris);
    const bank = offered.length === 1 ? offered[0] : offered.find((one) => bankName(one) === stored.name);
    if (!bank) throw new InputError(`${nameOf(uris[0])} no longer has the bank ${stored.name ?? ''}.`);
    return withBank(song, bank);
  }
}

export function importFileFor(services: Services, target: Target): ImportFile {
  const { file } = pageFor(services, target);
  if (file instanceof ImportFile) return file;
  throw new InputError('Open a MIDI file with "Import MIDI…" first.');
}
