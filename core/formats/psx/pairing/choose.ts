import { baseName, extensionOf, findName } from '../../../base/file-names';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { hasVabMagic, readBank, readLayout, SLOT } from '../bank/vab';
import { coverage, surveyOf } from './contents';
import { banksNear, type Pack, unpack } from './packed';

const HEADER_EXTENSIONS = ['vab', 'vh'];
/** Banks of other names that are tried, and banks that one file can offer. */
const MOST_CANDIDATES = 64;
/** A bank of another name must have tones for this share of the song's sounds, or the stand-in is the better guess. */
const LEAST_COVERAGE = 0.9;

/** A file that cannot be read is as good as absent: the song still plays without it. */
async function readNamed(folder: Folder, name: string | undefined): Promise<NamedFile | undefined> {
  if (name === undefined) return undefined;
  return folder.read(name).then(
    (bytes) => ({ name, bytes }),
    () => undefined,
  );
}

async function sibling(folder: Folder, fileName: string, extension: string): Promise<NamedFile | undefined> {
  return readNamed(folder, findName(await folder.list(), `${baseName(fileName)}.${extension}`));
}

function needsBody({ name, bytes }: NamedFile): boolean {
  const layout = readLayout(bytes);
  if (!layout || bytes.length - layout.headerSize >= layout.bodySize) return false;
  return bytes.length === layout.headerSize || extensionOf(name) === 'vh';
}

/** A header with its samples. Undefined if it cannot be read, or is a VH whose VB is nowhere. */
async function completed(
  header: NamedFile,
  folder: Folder,
  chosenBody?: NamedFile,
): Promise<BankChoice | undefined> {
  if (!readLayout(header.bytes)) return undefined;
  const bank: BankFile[] = [{ ...header, slot: SLOT.header }];
  if (!needsBody(header)) return { bank };
  const body = chosenBody ?? (await sibling(folder, header.name, 'vb'));
  return body && { bank: [...bank, { ...body, slot: SLOT.body }] };
}

/** Those that have tones for the most sounds first. */
function ranked(song: Song, headers: readonly NamedFile[], least = 0): NamedFile[] {
  const survey = surveyOf(song);
  return headers
    .map((header) => {
      const bank = readBank([{ ...header, slot: SLOT.header }]);
      return { header, share: bank ? coverage(bank, survey) : -1 };
    })
    .filter(({ share }) => share >= least)
    .sort((a, b) => b.share - a.share)
    .map(({ header }) => header);
}

/** By the memory that songs are views of, so that a large file is searched once for all the songs found in it. */
const packs = new WeakMap<ArrayBufferLike, Pack>();

async function banksInOwnFile(song: Song, fileName: string, folder: Folder): Promise<NamedFile[]> {
  const known = packs.get(song.bytes.buffer);
  if (known?.name === fileName) return banksNear(song, known);
  const file = await readNamed(folder, findName(await folder.list(), fileName));
  if (!file) return [];
  const pack = unpack(file);
  packs.set(song.bytes.buffer, pack);
  return banksNear(song, pack);
}

async function banksInFolder(folder: Folder): Promise<NamedFile[]> {
  const names = (await folder.list()).filter((name) => HEADER_EXTENSIONS.includes(extensionOf(name))).sort();
  const files = await Promise.all(names.slice(0, MOST_CANDIDATES).map((name) => readNamed(folder, name)));
  return files.filter((file) => file !== undefined);
}

async function firstComplete(
  headers: readonly (NamedFile | undefined)[],
  folder: Folder,
): Promise<BankChoice | undefined> {
  for (const header of headers) {
    const choice = header && (await completed(header, folder));
    if (choice) return choice;
  }
  return undefined;
}

/** A sequence does not name its bank. One with its base name is taken, or else the best fit in its file or folder. */
export async function find(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const bestOf = (headers: readonly NamedFile[]): Promise<BankChoice | undefined> =>
    firstComplete(ranked(song, headers.slice(0, MOST_CANDIDATES), LEAST_COVERAGE), folder);
  const namesakes = await Promise.all(
    HEADER_EXTENSIONS.map((extension) => sibling(folder, fileName, extension)),
  );
  return (
    (await firstComplete(namesakes, folder)) ??
    (await bestOf(await banksInOwnFile(song, fileName, folder))) ??
    (await bestOf(await banksInFolder(folder)))
  );
}

/** The headers that a chosen file stands for: itself, the VH beside a VB, or the banks packed inside it. */
async function headersOf(song: Song, file: NamedFile, folder: Folder): Promise<NamedFile[]> {
  if (hasVabMagic(file.bytes)) return [file];
  if (extensionOf(file.name) !== 'vb') return banksNear(song, unpack(file)).slice(0, MOST_CANDIDATES);
  const header = await sibling(folder, file.name, 'vh');
  return header ? [header] : [];
}

function refusal({ name, bytes }: NamedFile): string {
  if (readLayout(bytes))
    return `${name} is only a bank's header. Choose its .VB file with it, or put that beside it.`;
  if (hasVabMagic(bytes)) return `${name} is cut short or damaged: its header is not whole.`;
  if (extensionOf(name) === 'vb')
    return `${name} is only a bank's samples. Choose its .VH file with it, or put that beside it.`;
  return `${name} is not a PlayStation bank: it has no "pBAV" header.`;
}

export async function fromFiles(
  song: Song,
  files: readonly NamedFile[],
  folder: Folder,
): Promise<BankChoice[]> {
  const vabs = files.filter(({ bytes }) => hasVabMagic(bytes));
  const others = files.filter((file) => !vabs.includes(file));
  const headers =
    vabs.length > 0 ? vabs : (await Promise.all(files.map((file) => headersOf(song, file, folder)))).flat();
  const choices: BankChoice[] = [];
  for (const header of ranked(song, headers)) {
    const namesake = others.find(
      ({ name }) => baseName(name).toLowerCase() === baseName(header.name).toLowerCase(),
    );
    const choice = await completed(
      header,
      folder,
      namesake ?? (headers.length === 1 ? others.at(0) : undefined),
    );
    if (choice) choices.push(choice);
  }
  if (choices.length > 0) return choices;
  const culprit = vabs.at(0) ?? files.at(0);
  throw new InputError(culprit ? refusal(culprit) : 'No bank file was chosen.');
}
