import { sameBytes } from '../../../base/bytes';
import { extensionOf } from '../../../base/file-names';
import { guessedBank } from '../../../kit/containers/guess';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { BankEntry } from '../../../model/instruments';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { instrumentSetIn } from '../bank/zones';
import { leapsterSequences } from '../container/indexes';
import { sequencesIn } from '../container/rom';
import { isLeapsterDump, leapsterRomIn } from '../layout/leapster-rom';
import { BANK } from '../layout/programs';
import { readHeader } from '../layout/structure';
import { patchesPlayed } from './contents';

export const ROM_EXTENSIONS = ['rom', 'bin'];
/** Dumps are large, and a folder may hold a whole collection, so only a few are read. */
const MOST_CANDIDATES = 8;
const BIOS_NAME = /bios|base.?rom/i;
const EXTRACTED_NAME = /^SYN_/i;
const LEAPPAD =
  "This is a LeapPad song, and the LeapPad's instruments cannot be read. Choose a SoundFont instead.";

const isLeapsterSong = ({ bytes }: Song): boolean => readHeader(bytes).kind === 'leapster';

/** Undefined unless it is a Leapster dump with instruments. */
function asBankFile(file: NamedFile): BankFile | undefined {
  const hasInstruments =
    isLeapsterDump(file.bytes) && instrumentSetIn(file.bytes).programs.some(({ length }) => length > 0);
  if (!hasInstruments) return undefined;
  return {
    name: file.name,
    bytes: file.bytes,
    slot: leapsterRomIn(file.bytes).isBios ? BANK.builtIn : BANK.cartridge,
  };
}

async function romsAmong(folder: Folder, isCandidate: (name: string) => boolean): Promise<BankFile[]> {
  const names = (await folder.list()).filter((name) => !EXTRACTED_NAME.test(name) && isCandidate(name));
  const likeliest = names.sort(
    (a, b) => Number(BIOS_NAME.test(b)) - Number(BIOS_NAME.test(a)) || a.localeCompare(b),
  );
  const roms: (BankFile | undefined)[] = [];
  for (const name of likeliest.slice(0, MOST_CANDIDATES))
    roms.push(asBankFile({ name, bytes: await folder.read(name) }));
  return roms.filter((rom) => rom !== undefined);
}

/** The one file, or none. */
async function biosIn(folder: Folder): Promise<BankFile[]> {
  const roms = await romsAmong(
    folder,
    (name) =>
      extensionOf(name) === 'rom' || (BIOS_NAME.test(name) && ['bin', 'wav'].includes(extensionOf(name))),
  );
  const found = roms.filter(({ slot }) => slot === BANK.builtIn);
  const others = found.slice(1).map(({ name }) => name);
  return others.length > 0 ? guessedBank([found[0]], 'the folder has several BIOS dumps', others) : found;
}

/** A cartridge is taken only if it holds the song. Extractors leave other bytes after one. */
async function cartridgeIn(folder: Folder, song: Song): Promise<BankFile[]> {
  if (!patchesPlayed(song).some(({ bank }) => bank === BANK.cartridge)) return [];
  const holdsSong = ({ bytes: dump }: BankFile): boolean => {
    const rom = leapsterRomIn(dump);
    return sequencesIn(rom.bytes, leapsterSequences(rom)).some(({ bytes }) =>
      sameBytes(bytes, song.bytes.subarray(0, bytes.length)),
    );
  };
  const roms = await romsAmong(folder, (name) => ROM_EXTENSIONS.includes(extensionOf(name)));
  return roms.filter((rom) => rom.slot === BANK.cartridge && holdsSong(rom)).slice(0, 1);
}

/** A dump's own instruments, and for a cartridge those of a BIOS beside it. */
export async function bankOfDump(dump: NamedFile, folder: Folder): Promise<BankFile[]> {
  const own = asBankFile(dump);
  if (own?.slot === BANK.builtIn) return [own];
  return [...(await biosIn(folder)), ...(own ? [own] : [])];
}

export async function find(song: Song, _fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  if (!isLeapsterSong(song)) return undefined;
  const bank = [...(await biosIn(folder)), ...(await cartridgeIn(folder, song))];
  return bank.length > 0 ? { bank } : undefined;
}

/** Where the files give only one of the two ROMs, the other is the song's own, or else a BIOS beside them. */
export async function fromFiles(
  song: Song,
  files: readonly NamedFile[],
  folder: Folder,
): Promise<BankChoice[]> {
  if (!isLeapsterSong(song)) throw new InputError(LEAPPAD);
  const foreign = files.find(({ bytes }) => !isLeapsterDump(bytes));
  if (foreign) throw new InputError(`${foreign.name} is not a dump of a Leapster's BIOS or cartridge.`);
  const chosen = files.flatMap((file) => asBankFile(file) ?? []);
  if (new Set(chosen.map(({ slot }) => slot)).size < chosen.length)
    throw new InputError('A song plays on one BIOS and one cartridge. Choose at most one of each.');
  const inSlot = (wanted: number): BankFile[] =>
    [...chosen, ...song.bank].filter(({ slot }) => slot === wanted).slice(0, 1);
  const bios = inSlot(BANK.builtIn);
  const bank = [...(bios.length > 0 ? bios : await biosIn(folder)), ...inSlot(BANK.cartridge)];
  if (bank.length === 0)
    throw new InputError(`${files[0].name} has no instruments of its own. Choose a dump of the BIOS.`);
  return [{ bank }];
}

export function openBanks(file: NamedFile): Promise<BankEntry[]> {
  const rom = asBankFile(file);
  return Promise.resolve(rom ? [{ id: 'bank0', name: file.name, load: () => [rom] }] : []);
}
