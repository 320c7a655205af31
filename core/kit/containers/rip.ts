import { findName } from '../../base/file-names';
import type { Archive, Container, Folder } from '../../model/archive';
import { type Diagnostic, InputError, messageOf } from '../../model/diagnostic';
import { FIT } from '../../model/format';
import { LIMITS } from '../../model/limits';
import { type Psf, psfVersion, readPsf } from './psf';

/** In all, however they are nested. */
const MOST_LIBRARIES = 16;

/** One console's use of the PSF container. */
export interface RipKind {
  /** The container's id, which is also the extension of its files. */
  readonly id: string;
  readonly name: string;
  /** The byte after "PSF". */
  readonly version: number;
  /** What one file may inflate to. */
  readonly mostBytes: number;
}

/** A rip with its libraries. */
export interface Rip {
  /** The opened file. */
  readonly own: Psf;
  /** It and its libraries, in the order in which each is laid over the last. */
  readonly layers: readonly Psf[];
  /** Undefined if the file has no such tag, or an empty one. */
  readonly title?: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** What a console makes of a rip. Rips are read-only, since rippers strip what their song does not need. */
export type RipContents = Omit<Archive, 'format' | 'formatName' | 'rebuild'>;

export function isRip(kind: RipKind, bytes: Uint8Array): boolean {
  return psfVersion(bytes) === kind.version;
}

class Loader {
  readonly layers: Psf[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private librariesLeft = MOST_LIBRARIES;
  private bytesLeft: number = LIMITS.inflatedBytes;

  constructor(
    private readonly kind: RipKind,
    private readonly folder: Folder,
  ) {}

  /** `chain` names the libraries that led here, this one last. `_lib` goes under the file's data, `_lib2` on over it. */
  async load(bytes: Uint8Array, chain: readonly string[]): Promise<Psf> {
    const library = chain.at(-1);
    const limit = Math.min(this.kind.mostBytes, this.bytesLeft);
    const psf = await readPsf(bytes, library === undefined ? 'The file' : 'It', limit);
    this.bytesLeft -= psf.program.length;
    for (const { offset, message } of psf.flaws) {
      this.diagnostics.push(
        library === undefined
          ? { ...remark(`The file ${message}`), offset }
          : remark(`The library ${library} ${message}`),
      );
    }
    await this.loadLibrary(psf.tags.get('_lib'), chain);
    this.layers.push(psf);
    for (let number = 2; psf.tags.has(`_lib${number}`) && this.librariesLeft >= 0; number++) {
      await this.loadLibrary(psf.tags.get(`_lib${number}`), chain);
    }
    return psf;
  }

  private async loadLibrary(wanted: string | undefined, chain: readonly string[]): Promise<void> {
    if (!wanted) return;
    try {
      const name = await this.findLibrary(wanted, chain);
      const bytes = await this.folder.read(name);
      if (!isRip(this.kind, bytes)) throw new InputError(`It is not a ${this.kind.name}.`);
      await this.load(bytes, [...chain, name]);
    } catch (error) {
      const message = `The library ${wanted} is not loaded. ${messageOf(error)}`;
      this.diagnostics.push({ ...remark(message), severity: 'error' });
    }
  }

  private async findLibrary(wanted: string, chain: readonly string[]): Promise<string> {
    if (this.librariesLeft-- <= 0) throw new InputError(`The limit is ${MOST_LIBRARIES} libraries.`);
    const plainName = wanted.replace(/^\.[/\\]/, '');
    if (/[/\\]/.test(plainName)) throw new InputError('A library cannot be in another folder.');
    const name = findName(await this.folder.list(), plainName);
    if (name === undefined) throw new InputError('It is missing: put it in the same folder as the file.');
    if (chain.includes(name)) throw new InputError('The libraries name each other in a circle.');
    return name;
  }
}

/** A warning about a rip as a whole. */
export function remark(message: string): Diagnostic {
  return { severity: 'warning', offset: 0, size: 0, message };
}

/** Reads a rip and its libraries, which come only from `folder`. */
export async function loadRip(kind: RipKind, bytes: Uint8Array, folder: Folder): Promise<Rip> {
  const loader = new Loader(kind, folder);
  const own = await loader.load(bytes, []);
  const title = own.tags.get('title');
  return {
    own,
    layers: loader.layers,
    title: title === '' ? undefined : title,
    diagnostics: loader.diagnostics,
  };
}

/** Copies as much of `data` into a console's memory as fits there. */
export function layOver(memory: Uint8Array, address: number, data: Uint8Array): void {
  if (address < memory.length) memory.set(data.subarray(0, memory.length - address), address);
}

/** The error for a rip that lacks `what`. Damage or a missing library is a likelier cause than `otherwise`. */
export function holdsNo(kind: RipKind, { diagnostics }: Rip, what: string, otherwise: string): InputError {
  const cause = diagnostics.map(({ message }) => message).join(' ') || otherwise;
  return new InputError(`This ${kind.id.toUpperCase()} file holds no ${what}. ${cause}`);
}

/** The container for a kind of rip, given what makes songs of one. */
export function ripContainer(kind: RipKind, contentsOf: (rip: Rip) => RipContents): Container {
  return {
    id: kind.id,
    name: kind.name,
    detect: (bytes) => (isRip(kind, bytes) ? FIT.magic : FIT.none),
    async open(bytes, folder) {
      const rip = await loadRip(kind, bytes, folder);
      const contents = contentsOf(rip);
      const diagnostics = [...rip.diagnostics, ...contents.diagnostics];
      return { ...contents, format: kind.id, formatName: kind.name, diagnostics };
    },
  };
}
