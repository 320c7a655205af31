// Which bank a song is for, and where its own bank comes from.
import { once } from '../../base/cache';
import { baseName, extensionOf, findName } from '../../base/file-names';
import { plural } from '../../base/numbers';
import { type Container, EMPTY_FOLDER, type Folder } from '../../model/archive';
import { type Diagnostic, InputError } from '../../model/diagnostic';
import {
  type BankChoice,
  type BankSupport,
  type BuiltInBank,
  FIT,
  type FileDescription,
} from '../../model/format';
import type { BankFile, NamedFile, Song } from '../../model/song';
import { bankOf } from './bank';
import { bankFilesOf, companionOf, namesOfParts, partsOfBank } from './container/bank-files';
import { infoInFileName, readMeta, type SongInfo } from './container/meta';
import { DRUM_KIT, type Game } from './layout/games';
import { bankLabel, banksOf, OWN_BANK, UNKNOWN_BANK } from './layout/sounds';
import { instrumentsOf } from './synth/instruments';

/** What the first `mutebhv` of a Super Mario 64 song holds when a tool has not put its bank there. */
const PLAIN_MUTE_FLAGS = [0x20, 0x60, 0x80];
const MUTE_BEHAVIOUR = 0xd3;

const ownBank = (bank: readonly BankFile[]): BankChoice => ({ bank, settings: { bank: OWN_BANK } });

export function settingsInSequence(game: Game, [first, operand]: Uint8Array): Record<string, number> {
  const namesBank =
    first === MUTE_BEHAVIOUR && !PLAIN_MUTE_FLAGS.includes(operand) && banksOf(game).has(operand);
  return namesBank && !game.isZelda ? { bank: operand } : {};
}

async function infoBeside(game: Game, fileName: string, folder: Folder): Promise<SongInfo> {
  const meta = game.isZelda ? findName(await folder.list(), `${baseName(fileName)}.meta`) : undefined;
  if (meta !== undefined) return readMeta(await folder.read(meta));
  return game.id === 'mm' ? infoInFileName(fileName) : { ties: [] };
}

export async function describeFile(game: Game, fileName: string, folder: Folder): Promise<FileDescription> {
  const { title, bank } = await infoBeside(game, fileName, folder);
  return { title, settings: bank === undefined ? {} : { bank } };
}

/** `given` are files that need not be in the folder. */
async function bankBeside(
  bank: string,
  folder: Folder,
  given: readonly NamedFile[],
  info?: SongInfo,
): Promise<BankFile[]> {
  const names = [...new Set([...given.map(({ name }) => name), ...(await folder.list())])];
  const read = async (name: string): Promise<NamedFile> =>
    given.find((file) => file.name === name) ?? { name, bytes: await folder.read(name) };
  const meta = info ? undefined : companionOf(bank, names, 'meta');
  const { ties = [] } = meta === undefined ? { ...info } : readMeta((await read(meta)).bytes);
  const parts = partsOfBank(bank, names, ties);
  return bankFilesOf(parts, await Promise.all(namesOfParts(parts).map(read)));
}

async function find(game: Game, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const info = await infoBeside(game, fileName, folder);
  const names = game.isZelda ? await folder.list() : [];
  const bank =
    info.bank === OWN_BANK
      ? companionOf(fileName, names, 'zbank')
      : findName(names, `${baseName(fileName)}.zbank`);
  if (bank !== undefined) return ownBank(await bankBeside(bank, folder, [], info));
  return info.bank === undefined ? undefined : { bank: [], settings: { bank: info.bank } };
}

async function banksInFile(
  file: NamedFile,
  folder: Folder,
  packages: readonly Container[],
  given = [file],
): Promise<BankFile[][]> {
  if (extensionOf(file.name) === 'zbank') return [await bankBeside(file.name, folder, given)];
  const container = packages.find((each) => each.detect(file.bytes) !== FIT.none);
  const songs = (await container?.open(file.bytes, EMPTY_FOLDER, file.name))?.songs ?? [];
  return songs.map((entry) => [...entry.load().bank]).filter(({ length }) => length > 0);
}

function builtInBanks(game: Game): BuiltInBank[] {
  return [...banksOf(game)].map(([bank, items]) => ({
    name: bankLabel(bank),
    detail: [
      ...new Set(items.map(({ instrument, name }) => (instrument === DRUM_KIT ? 'Drums' : name))),
    ].join(', '),
    settings: { bank },
  }));
}

function check(game: Game, { bank, settings }: Song): Diagnostic[] {
  const note = (message: string): Diagnostic => ({ severity: 'info', offset: 0, size: 0, message });
  const guess = `stand-ins for the instruments of ${bankLabel(game.usualBank)}, which is a guess`;
  if (bank.length === 0) {
    const number = 'bank' in settings ? settings.bank : UNKNOWN_BANK;
    if (banksOf(game).has(number)) return [];
    if (number === UNKNOWN_BANK)
      return [note(`Nothing says which bank this song is for. It plays ${guess}.`)];
    const which =
      number === OWN_BANK
        ? 'a bank of its own, which is not in use'
        : `${bankLabel(number)}, whose instruments are not known`;
    return [note(`This song is for ${which}. It plays ${guess}.`)];
  }
  const own = bankOf(bank);
  const inRom = new Set(own.allSounds().flatMap(({ sample, header }) => (sample ? [] : header))).size;
  const faults = own.diagnostics.map((fault) => ({ ...fault, offset: 0 }));
  if (inRom === 0) return faults;
  return [
    ...faults,
    note(
      `${own.name} takes ${plural(inRom, 'sample')} from the game’s ROM. In their place it plays ${guess}.`,
    ),
  ];
}

/** `packages` are asked for when they are needed, since they are made after the formats. */
export function bankSupportOf(game: Game, packages: () => readonly Container[]): BankSupport {
  const support: BankSupport = {
    standIn: 'own',
    knowsDrums: () => true,
    extensions: [],
    builtIn: once(() => builtInBanks(game)),
    find: (_song, fileName, folder) => find(game, fileName, folder),
    fromFiles: () =>
      Promise.reject(
        new InputError(`The banks of ${game.name} cannot be read. Choose one by its number, or a SoundFont.`),
      ),
    check: (song) => check(game, song),
  };
  if (!game.isZelda) return support;
  return {
    ...support,
    extensions: ['zbank', 'ootrs', 'mmrs'],
    async fromFiles(_song, files, folder) {
      const banks = await Promise.all(files.map((file) => banksInFile(file, folder, packages(), [...files])));
      if (banks.flat().length === 0)
        throw new InputError(`${files[0].name} is neither a .zbank nor a package that has one.`);
      return banks.flat().map(ownBank);
    },
    instruments: ({ bank }) => instrumentsOf(game, bank),
    async open(file, folder) {
      const banks = await banksInFile(file, folder, packages());
      return banks.map((files, index) => ({ id: String(index), name: files[0].name, load: () => files }));
    },
  };
}
