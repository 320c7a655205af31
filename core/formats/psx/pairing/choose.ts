import { baseName, extensionOf, findName } from '../../../base/file-names';
import { guessedBank } from '../../../kit/containers/guess';
import { readIfThere } from '../../../kit/containers/neighbours';
import { withoutSectorFraming } from '../../../kit/containers/raw-disc';
import { isRip, loadRip } from '../../../kit/containers/rip';
import { sidecarOf } from '../../../kit/containers/sidecar';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { hasVabMagic, readLayout, SLOT, type VabLayout } from '../bank/vab';
import { BodyFinder } from '../container/bodies';
import { memoryOf, PSF } from '../container/memory';
import { coverageOf, LEAST_COVERAGE, MOST_CANDIDATES } from './contents';
import { banksNear, likeliestBank, type Pack, unpack } from './packed';

const HEADER_EXTENSIONS = ['vab', 'vh'];

type Bank = readonly BankFile[];

async function sibling(folder: Folder, fileName: string, extension: string): Promise<NamedFile | undefined> {
  return readIfThere(folder, findName(await folder.list(), `${baseName(fileName)}.${extension}`));
}

function needsBody({ name, bytes }: NamedFile, { headerSize, bodySize }: VabLayout): boolean {
  if (bytes.length - headerSize >= bodySize) return false;
  return bytes.length === headerSize || extensionOf(name) === 'vh';
}

/** The samples in a file, from where they really start if that is found, and else from `expected`. */
function bodyIn(
  { name, bytes }: NamedFile,
  expected: number,
  layout: VabLayout,
): BankFile & { start: number } {
  const finder = new BodyFinder(bytes);
  const start = finder.findAt(expected, layout) ?? finder.search(expected, layout) ?? expected;
  return { name, slot: SLOT.body, bytes: start === 0 ? bytes : bytes.subarray(start), start };
}

/** A header with its samples. Undefined if it cannot be read, or is a VH whose VB is nowhere. */
export async function completed(
  header: NamedFile,
  folder: Folder,
  chosenBody?: NamedFile,
): Promise<Bank | undefined> {
  const layout = readLayout(header.bytes);
  if (!layout) return undefined;
  const first = { ...header, slot: SLOT.header };
  if (!needsBody(header, layout)) {
    const { start, ...body } = bodyIn(header, layout.headerSize, layout);
    return start === layout.headerSize ? [first] : [first, body];
  }
  const file = chosenBody ?? (await sibling(folder, header.name, 'vb'));
  return file && [first, bodyIn(file, 0, layout)];
}

/** Those that have tones for the most sounds first. */
function ranked(song: Song, banks: readonly Bank[], least = 0): Bank[] {
  const coverage = coverageOf(song);
  return banks
    .map((bank) => ({ bank, share: coverage(bank) }))
    .filter(({ share }) => share >= least)
    .sort((a, b) => b.share - a.share)
    .map(({ bank }) => bank);
}

async function namesakeBank(fileName: string, folder: Folder): Promise<Bank | undefined> {
  const headers = await Promise.all(
    HEADER_EXTENSIONS.map((extension) => sibling(folder, fileName, extension)),
  );
  for (const header of headers) {
    const bank = header && (await completed(header, folder));
    if (bank) return bank;
  }
  return undefined;
}

/** By the memory that songs are views of, so that a large file is searched once for all the songs found in it. */
const packs = new WeakMap<ArrayBufferLike, Pack>();

async function ownPack(song: Song, fileName: string, folder: Folder): Promise<Pack | undefined> {
  const known = packs.get(song.bytes.buffer);
  if (known?.name === fileName) return known;
  const file = await readIfThere(folder, findName(await folder.list(), fileName));
  const pack = file && unpack(file);
  if (pack) packs.set(song.bytes.buffer, pack);
  return pack;
}

async function bankInFolder(song: Song, folder: Folder): Promise<Bank | undefined> {
  const names = (await folder.list()).filter((name) => HEADER_EXTENSIONS.includes(extensionOf(name))).sort();
  const files = await Promise.all(names.slice(0, MOST_CANDIDATES).map((name) => readIfThere(folder, name)));
  const headers = files.flatMap((file) => (file ? [[{ ...file, slot: SLOT.header }]] : []));
  const fitting = ranked(song, headers, LEAST_COVERAGE).map(([header]) => header);
  for (const [index, header] of fitting.entries()) {
    const bank = await completed(header, folder);
    const others = fitting.slice(index + 1).map(({ name }) => name);
    if (bank)
      return guessedBank(bank, "none has the song's name, and this one has tones for its notes", others);
  }
  return undefined;
}

/** A sequence does not name its bank. One with its base name is taken, or else the likeliest in its file or folder. */
export async function find(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const namesake = await namesakeBank(fileName, folder);
  if (namesake) return { bank: namesake, settings: (await sidecarOf(baseName(fileName), folder)).settings };
  const pack = await ownPack(song, fileName, folder);
  const packed = pack && likeliestBank(song, pack);
  const bank = packed?.hasSamples ? packed.files : await bankInFolder(song, folder);
  return bank && { bank };
}

const onlyHeader = (name: string): string =>
  `${name} is only a bank's header (VH), and its samples (VB) are not in that file. Choose them with it.`;

/** Where a file's banks are to be looked for: in a rip's memory, a raw CD image's data bytes, or itself. */
export async function searchable({ bytes }: NamedFile, folder: Folder): Promise<Uint8Array> {
  return isRip(PSF, bytes) ? memoryOf(await loadRip(PSF, bytes, folder)) : withoutSectorFraming(bytes);
}

/** The banks inside a rip or another file. A header whose samples are not there takes them from `others`. */
async function banksInside(
  song: Song,
  file: NamedFile,
  others: readonly NamedFile[],
  folder: Folder,
): Promise<Bank[]> {
  const bytes = await searchable(file, folder);
  const packed = banksNear(song, unpack({ name: file.name, bytes }));
  const banks = await Promise.all(
    packed.map(async ({ files, hasSamples }) =>
      hasSamples ? files : completed(files[0], folder, others.at(0)),
    ),
  );
  const whole = banks.filter((bank) => bank !== undefined);
  if (whole.length === 0 && packed.length > 0) throw new InputError(onlyHeader(packed[0].files[0].name));
  return whole;
}

/** The banks that a chosen file stands for: itself, the VH beside a VB, or those packed inside it. */
async function banksOf(
  song: Song,
  file: NamedFile,
  files: readonly NamedFile[],
  folder: Folder,
): Promise<Bank[]> {
  const others = files.filter((other) => other !== file && !hasVabMagic(other.bytes));
  const isOnlyHeader = files.length === others.length + 1;
  let bank: Bank | undefined;
  if (hasVabMagic(file.bytes)) {
    const namesake = others.find(
      ({ name }) => baseName(name).toLowerCase() === baseName(file.name).toLowerCase(),
    );
    bank = await completed(file, folder, namesake ?? (isOnlyHeader ? others.at(0) : undefined));
    const isPack = !HEADER_EXTENSIONS.includes(extensionOf(file.name)) && unpack(file).banks.length > 1;
    if (isPack) return banksInside(song, file, others, folder);
  } else if (extensionOf(file.name) === 'vb') {
    const header = await sibling(folder, file.name, 'vh');
    bank = header && (await completed(header, folder, file));
  } else {
    return banksInside(song, file, others, folder);
  }
  return bank ? [bank] : [];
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
  const found = await Promise.all(
    (vabs.length > 0 ? vabs : files).map((file) => banksOf(song, file, files, folder)),
  );
  const banks = ranked(song, found.flat());
  if (banks.length > 0) return banks.map((bank) => ({ bank }));
  const culprit = vabs.at(0) ?? files.at(0);
  throw new InputError(culprit ? refusal(culprit) : 'No bank file was chosen.');
}
