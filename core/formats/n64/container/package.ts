// The randomizers' packages: ZIP files of a sequence, what is said of it, and perhaps its own bank and samples.
import { sameBytes } from '../../../base/bytes';
import { once } from '../../../base/cache';
import { baseName, findName } from '../../../base/file-names';
import { checkSequenceSize } from '../../../kit/containers/size-limits';
import { isZip, namesInHeaders, Zip, type ZipMember } from '../../../kit/containers/zip';
import type { Archive, Container, SongEntry } from '../../../model/archive';
import { type Diagnostic, InputError } from '../../../model/diagnostic';
import { FIT, type Fit, type Format } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { type BankFile, looseSong, type NamedFile, type Song } from '../../../model/song';
import type { Game } from '../layout/games';
import { bankLabel, OWN_BANK, UNKNOWN_BANK } from '../layout/sounds';
import { bankFilesOf, type BankParts, companionOf, namesOfParts, namesWith, partsOfBank } from './bank-files';
import { bankInMemberName, CATEGORIES, readMeta, type SongInfo } from './meta';
import { pack } from './pack';

const SEQUENCES = ['seq', 'zseq', 'aseq'];

/** A package's members by their names without folders. What macOS adds beside each is left out. */
function membersOf(zip: Zip): Map<string, ZipMember> {
  const named = zip.members.map((member) => [member.name.replace(/^.*[/\\]/s, ''), member] as const);
  return new Map(named.filter(([name]) => name !== '' && !name.startsWith('._')));
}

function gameOfPackage(names: readonly string[]): Game['id'] | undefined {
  if (namesWith(names, ...SEQUENCES).length === 0) return undefined;
  if (findName(names, CATEGORIES) !== undefined || namesWith(names, 'zseq').length > 0) return 'mm';
  return namesWith(names, 'meta').length > 0 ? 'oot' : undefined;
}

function detect(game: Game, bytes: Uint8Array): Fit {
  if (!isZip(bytes)) return FIT.none;
  try {
    return gameOfPackage([...membersOf(new Zip(bytes)).keys()]) === game.id ? FIT.magic : FIT.none;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Without its list of members it cannot be read, but opening it says why.
    return gameOfPackage(namesInHeaders(bytes)) === game.id ? FIT.sound : FIT.none;
  }
}

class Package {
  readonly diagnostics: Diagnostic[] = [];
  private readonly zip: Zip;
  private readonly members: Map<string, ZipMember>;
  private readonly contents = new Map<string, Uint8Array>();
  readonly names: string[];

  constructor(private readonly bytes: Uint8Array) {
    this.zip = new Zip(bytes);
    this.members = membersOf(this.zip);
    this.names = [...this.members.keys()];
    const { length } = this.zip.members;
    const size = this.zip.members.reduce((sum, member) => sum + member.size, 0);
    if (size > LIMITS.packageBytes || length > LIMITS.packageMembers) {
      throw new InputError(
        `This package would unpack to ${size} bytes in ${length} members. ` +
          `The limits are ${LIMITS.packageBytes} bytes and ${LIMITS.packageMembers} members.`,
      );
    }
  }

  read(name: string): Uint8Array {
    const member = this.members.get(name);
    if (!member) throw new InputError(`The package has no ${name}.`);
    const bytes = this.contents.get(name) ?? this.zip.read(member);
    this.contents.set(name, bytes);
    return bytes;
  }

  warn(message: string): void {
    if (this.diagnostics.some((known) => known.message === message)) return;
    this.diagnostics.push({ severity: 'warning', offset: 0, size: 0, message });
  }

  /** A song can do without all but its sequence, so the rest only warns. */
  unlessDamaged<Value>(make: () => Value): Value | undefined {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(error.message);
      return undefined;
    }
  }

  bankFiles(parts: BankParts): BankFile[] {
    const files = namesOfParts(parts).flatMap(
      (name): NamedFile[] => this.unlessDamaged(() => [{ name, bytes: this.read(name) }]) ?? [],
    );
    const isWhole = [parts.bank, parts.counts].every((name) => files.some((file) => file.name === name));
    return isWhole ? bankFilesOf(parts, files) : [];
  }

  rebuild(replaced: ReadonlyMap<string, Uint8Array>): Uint8Array {
    const changed = [...this.members].flatMap(([name, member]) => {
      const bytes = replaced.get(name);
      return bytes && !sameBytes(bytes, this.read(name)) ? [[member, bytes] as const] : [];
    });
    return changed.length === 0 ? this.bytes : this.zip.replacing(new Map(changed));
  }
}

function songOf(
  game: Game,
  format: Format,
  files: Package,
  member: string,
  index: number,
  fallbackTitle: string,
): SongEntry {
  const { names } = files;
  const metaName = companionOf(member, names, 'meta');
  const meta = metaName === undefined ? undefined : files.unlessDamaged(() => readMeta(files.read(metaName)));
  const info: SongInfo =
    game.id === 'mm' ? { bank: bankInMemberName(member), ties: [] } : (meta ?? { ties: [] });
  // The alternatives of a Majora's Mask package each have their own bank, or none.
  const bankName =
    game.id === 'mm' ? findName(names, `${baseName(member)}.zbank`) : companionOf(member, names, 'zbank');
  const parts =
    bankName === undefined ? undefined : files.unlessDamaged(() => partsOfBank(bankName, names, info.ties));
  for (const { fileName } of parts ? info.ties : []) {
    if (findName(names, fileName) === undefined)
      files.warn(`${metaName ?? ''} names the sample ${fileName}, which the package lacks.`);
  }
  const bankFiles = parts ? files.bankFiles(parts) : [];
  const bank = bankName === undefined ? (info.bank ?? UNKNOWN_BANK) : OWN_BANK;
  const load = once((): Song => {
    const bytes = files.read(member);
    checkSequenceSize(bytes.length);
    return { ...looseSong(format, bytes), bank: bankFiles, settings: { bank } };
  });
  const isAlone = namesWith(names, ...SEQUENCES).length === 1;
  return {
    id: String(index),
    name:
      info.title ??
      (isAlone ? fallbackTitle || baseName(member) : `${fallbackTitle} ${baseName(member)}`.trim()),
    bankName: bankFiles.at(0)?.name ?? (bank < 0 ? '' : bankLabel(bank)),
    member,
    load,
  };
}

function open(
  game: Game,
  format: Format,
  container: Container,
  bytes: Uint8Array,
  fileName: string,
): Archive {
  const files = new Package(bytes);
  const sequences = namesWith(files.names, ...SEQUENCES).sort();
  if (sequences.length === 0) throw new InputError('This package holds no sequence.');
  const songs = sequences.map((member, index) =>
    songOf(game, format, files, member, index, baseName(fileName)),
  );
  const usersOf = (name: string): string[] =>
    songs.filter(({ member }) => member === name || !sequences.includes(name)).map(({ id }) => id);
  return {
    format: container.id,
    formatName: container.name,
    songs,
    defaultSong: 0,
    diagnostics: files.diagnostics,
    members: () => files.names.map((name) => ({ name, songs: usersOf(name), read: () => files.read(name) })),
    rebuild: (replaced) => files.rebuild(replaced),
  };
}

export function packageOf(game: Game, format: Format): Container {
  const id = `${game.id}rs`;
  const container: Container = {
    id,
    name: `${game.name} randomizer package`,
    detect: (bytes) => detect(game, bytes),
    open: (bytes, _folder, fileName = '') =>
      Promise.resolve().then(() => open(game, format, container, bytes, fileName)),
    packs: { format, extension: `.${id}`, pack: (song, title) => pack(game, song, title) },
  };
  return container;
}
