import * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { extensionOf } from '../../core/base/file-names';
import { bankName, builtInBankOf, withBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { FORMATS } from '../../core/files/registry';
import type { Folder, SongEntry } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { BankChoice, BankSupport, Format } from '../../core/model/format';
import { type NamedFile, NO_STEERING, type Song, type Steering } from '../../core/model/song';
import type { SoundSource } from '../../core/protocol/to-page';
import type { Choices, SoundChoice } from '../choices';
import { folderBeside, nameOf, readBytes } from '../files/disk';
import { openArchive } from '../files/open-archive';
import { unsavedBankFile } from '../instruments/unsaved-banks';
import { notify } from '../notify';
import { withRememberedRoms } from './console-roms';
import { defaultSoundFont, openSoundFont, type OpenSoundFont } from './sound-font';

/** A song with all that it is played through. */
export interface LoadedSong {
  readonly song: Song;
  readonly sound: Omit<SoundSource, 'files'>;
  readonly soundFont?: OpenSoundFont;
}

interface Sound extends BankChoice {
  readonly soundFont?: OpenSoundFont;
}

/** A sound, and the bytes of the song that it was found for. */
interface Pairing {
  readonly bytes: Uint8Array;
  readonly sound: Sound;
}

const STAND_IN: Sound = { bank: [] };

function configuredSettings({ id, settings }: Format): Record<string, number> {
  const configuration = vscode.workspace.getConfiguration(`bytescore.${id}`);
  const values = settings.map(({ key }) => [key, configuration.get(key)] as const);
  return Object.fromEntries(values.filter((pair): pair is [string, number] => typeof pair[1] === 'number'));
}

function loadedWith(song: Song, sound: Sound): LoadedSong {
  const { soundFont, bank } = sound;
  const played = withBank(song, sound);
  const builtIn = builtInBankOf(played);
  const name =
    (soundFont?.name ?? (bank.length > 0 ? bankName(sound) : 'Stand-in')) +
    (builtIn ? ` (${builtIn.name.replace(/^bank /, '')})` : '');
  const kind = soundFont ? 'soundFont' : bank.length > 0 ? 'bank' : 'standIn';
  const isOwn = bank === song.bank || song.format.banks?.consoleSlot !== undefined;
  const insteadOf = song.bank.length > 0 && !isOwn ? bankName(song) : undefined;
  return { song: played, sound: { kind, name, insteadOf }, soundFont };
}

/** Gives the songs of one file their settings and their sound: the user's choice, their own, or one nearby. */
export class SongLoader {
  /** By URI. */
  private readonly files = new Map<string, Promise<Uint8Array>>();
  /** The URIs of SoundFonts, whose bytes are not kept. */
  private readonly soundFonts = new Set<string>();
  /** By format and song id. */
  private readonly sounds = new Map<string, Pairing>();
  /** A bank that was found through an archive's copy of a song must outlast edits to the song. */
  private readonly lastFound = new Map<string, Pairing>();
  private readonly warnings = new Set<string>();
  private folder?: Folder;

  constructor(
    private readonly location: vscode.Uri,
    private readonly choices: Choices,
  ) {}

  /** Drops all that it has read. */
  forget(): void {
    this.files.clear();
    this.sounds.clear();
    this.folder = undefined;
  }

  /** Whether a change to this file could change the sound. */
  mayDependOn(file: vscode.Uri): boolean {
    const extension = extensionOf(nameOf(file));
    const couldBeFound = this.folder && FORMATS.some(({ banks }) => banks?.extensions.includes(extension));
    return couldBeFound === true || this.hasRead(file) || this.soundFonts.has(file.toString());
  }

  hasRead(file: vscode.Uri): boolean {
    return this.files.has(file.toString());
  }

  /** Where the file of this name is, if a bank has come from one. */
  uriOfRead(name: string): vscode.Uri | undefined {
    return [...this.files.keys()].map((uri) => vscode.Uri.parse(uri)).find((uri) => nameOf(uri) === name);
  }

  async load(entry: SongEntry, steering = NO_STEERING): Promise<LoadedSong> {
    const loaded = await this.withSound(entry, steering);
    const tried = this.choices.settingsOf(this.location.toString());
    if (!tried) return loaded;
    const { song, sound } = loaded;
    return {
      ...loaded,
      song: { ...song, settings: { ...song.settings, ...tried } },
      sound: { ...sound, hasTriedSettings: true },
    };
  }

  /** Adds to the settings that the user has tried for the file, which win over all others. With none, forgets them. */
  trySettings(settings: Song['settings'] | undefined): Promise<void> {
    const uri = this.location.toString();
    return this.choices.setSettings(uri, settings && { ...this.choices.settingsOf(uri), ...settings });
  }

  private async withSound(entry: SongEntry, steering: Steering): Promise<LoadedSong> {
    const own = entry.load();
    const { format } = own;
    const song = { ...own, steering, settings: { ...configuredSettings(format), ...own.settings } };
    if (!format.banks) return { song, sound: { kind: 'chip', name: format.name } };

    const choice = this.choices.soundOf(this.location.toString(), entry.member);
    const sharesRoms = format.banks.consoleSlot !== undefined;
    if (!choice && song.bank.length > 0 && !sharesRoms) return loadedWith(song, { bank: song.bank });
    const key = `${format.id} ${entry.id}`;
    const known = this.sounds.get(key);
    if (known?.bytes === song.bytes) return loadedWith(song, known.sound);
    let found = await this.soundFor(song, format.banks, choice);
    if (sharesRoms && (!choice || choice.kind === 'bank')) {
      const { banks } = format;
      const lacking = { ...song, bank: found?.bank ?? [] };
      const bank = await withRememberedRoms(this.choices, this.location, lacking, (uris) =>
        this.banksIn(song, banks, uris),
      );
      if (bank.length > 0) found = { bank };
    }
    if (found && !choice) this.lastFound.set(key, { bytes: song.bytes, sound: found });
    const earlier = this.lastFound.get(key);
    const sound =
      found ?? (earlier && !sameBytes(earlier.bytes, song.bytes) ? earlier.sound : await this.usualSound());
    this.sounds.set(key, { bytes: song.bytes, sound });
    return loadedWith(song, sound);
  }

  /** The banks that some files can give a song, best first. Throws InputError if there is none. */
  async banksIn(song: Song, banks: BankSupport, uris: readonly vscode.Uri[]): Promise<BankChoice[]> {
    const files = await Promise.all(uris.map((uri) => this.readNamed(uri)));
    return banks.fromFiles(song, files, folderBeside(uris[0], this.read));
  }

  /** A file that the sound depends on. It is read once. */
  readonly read = (uri: vscode.Uri): Promise<Uint8Array> => {
    const bytes = this.files.get(uri.toString()) ?? Promise.resolve(unsavedBankFile(uri) ?? readBytes(uri));
    this.files.set(uri.toString(), bytes);
    return bytes;
  };

  private async readNamed(uri: vscode.Uri): Promise<NamedFile> {
    return { name: nameOf(uri), bytes: await this.read(uri) };
  }

  /** A bank that cannot be had is reported, and the song plays without it. */
  private async soundFor(song: Song, banks: BankSupport, choice?: SoundChoice): Promise<Sound | undefined> {
    try {
      if (choice) return await this.chosenSound(song, banks, choice);
      if (song.bank.length > 0) return { bank: song.bank };
      this.folder ??= folderBeside(this.location, this.read);
      return await banks.find(song, nameOf(this.location), this.folder);
    } catch (error) {
      const which = choice ? 'The bank chosen for' : 'The bank beside';
      this.warnOfFailure(`${which} ${nameOf(this.location)}`, error);
      return choice && this.soundFor(song, banks);
    }
  }

  private warnOfFailure(sound: string, error: unknown): void {
    const warning = `${sound} cannot be used. ${messageOf(error)}`;
    if (!this.warnings.has(warning)) notify('warning', warning);
    this.warnings.add(warning);
  }

  private async soundFontAt(uri: vscode.Uri): Promise<Sound> {
    this.soundFonts.add(uri.toString());
    return { bank: [], soundFont: await openSoundFont(uri) };
  }

  /** For a song that has no bank and no choice: the default SoundFont, or else the stand-in. */
  private async usualSound(): Promise<Sound> {
    try {
      const uri = await defaultSoundFont(this.location);
      if (uri) return await this.soundFontAt(uri);
    } catch (error) {
      this.warnOfFailure('The default SoundFont', error);
    }
    return STAND_IN;
  }

  private async chosenSound(song: Song, banks: BankSupport, choice: SoundChoice): Promise<Sound> {
    switch (choice.kind) {
      case 'standIn':
        return { ...STAND_IN, settings: choice.settings };
      case 'soundFont':
        return { ...(await this.soundFontAt(vscode.Uri.parse(choice.uri))), settings: choice.settings };
      case 'bank': {
        const uris = choice.uris.map((uri) => vscode.Uri.parse(uri));
        const offered = await this.banksIn(song, banks, uris);
        const bank = offered.length === 1 ? offered[0] : offered.find((one) => bankName(one) === choice.name);
        if (!bank) throw new InputError(`${nameOf(uris[0])} no longer has ${choice.name}.`);
        return bank;
      }
      case 'song':
        return this.soundOfSong(vscode.Uri.parse(choice.uri), choice.songId, song.format);
    }
  }

  private async soundOfSong(uri: vscode.Uri, songId: string, format: Format): Promise<Sound> {
    const archive = await openArchive(uri, await this.read(uri), this.choices.formatOf(uri.toString()));
    const { song, soundFont } = await new SongLoader(uri, this.choices).load(chooseSong(archive, songId));
    if (song.format !== format)
      throw new InputError(`It is that of ${nameOf(uri)}, which is in another format.`);
    return { bank: song.bank, settings: song.settings, soundFont };
  }
}
