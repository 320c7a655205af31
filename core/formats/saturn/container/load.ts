import { hasText, u32leAt } from '../../../base/bytes';
import { findName } from '../../../base/file-names';
import type { Folder } from '../../../model/archive';
import { type Diagnostic, InputError, messageOf } from '../../../model/diagnostic';
import { type Psf, readPsf } from './psf';

const SOUND_RAM_BYTES = 512 * 1024;
const LOAD_ADDRESS_BYTES = 4;
/** In all, however they are nested. */
const MOST_LIBRARIES = 16;

export function isSsf(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'PSF\x11');
}

export interface LoadedSsf {
  readonly ram: Uint8Array;
  /** The opened file's own. */
  readonly tags: Psf['tags'];
  readonly diagnostics: Diagnostic[];
}

class Loader {
  readonly ram = new Uint8Array(SOUND_RAM_BYTES);
  readonly diagnostics: Diagnostic[] = [];
  private librariesLeft = MOST_LIBRARIES;

  constructor(private readonly folder: Folder) {}

  /** `chain` names the libraries that led here, this one last. `_lib` goes under the file's data, `_lib2` on over it. */
  async load({ program, tags, flaws }: Psf, chain: readonly string[]): Promise<void> {
    for (const { offset, message } of flaws) {
      const subject = chain.length === 0 ? 'The file' : `The library ${chain[chain.length - 1]}`;
      this.diagnostics.push({
        severity: 'warning',
        offset: chain.length === 0 ? offset : 0,
        size: 0,
        message: `${subject} ${message}`,
      });
    }
    await this.loadLibrary(tags.get('_lib'), chain);
    const address = u32leAt(program, 0);
    if (address < SOUND_RAM_BYTES) {
      this.ram.set(
        program.subarray(LOAD_ADDRESS_BYTES, LOAD_ADDRESS_BYTES + SOUND_RAM_BYTES - address),
        address,
      );
    }
    for (let number = 2; tags.has(`_lib${number}`) && this.librariesLeft >= 0; number++) {
      await this.loadLibrary(tags.get(`_lib${number}`), chain);
    }
  }

  private async loadLibrary(wanted: string | undefined, chain: readonly string[]): Promise<void> {
    if (!wanted) return;
    try {
      const name = await this.findLibrary(wanted, chain);
      const bytes = await this.folder.read(name);
      if (!isSsf(bytes)) throw new InputError('It is not an SSF file.');
      await this.load(readPsf(bytes, 'It'), [...chain, name]);
    } catch (error) {
      const message = `The library ${wanted} is not loaded. ${messageOf(error)}`;
      this.diagnostics.push({ severity: 'error', offset: 0, size: 0, message });
    }
  }

  private async findLibrary(wanted: string, chain: readonly string[]): Promise<string> {
    if (this.librariesLeft-- <= 0) throw new InputError(`The limit is ${MOST_LIBRARIES} libraries.`);
    const plainName = wanted.replace(/^\.[/\\]/, '');
    if (/[/\\]/.test(plainName)) throw new InputError('A library cannot be in another folder.');
    const name = findName(await this.folder.list(), plainName);
    if (name === undefined) throw new InputError('It is missing: put it in the same folder as the file.');
    if (chain.includes(name)) throw new InputError('It is one of the libraries that ask for it.');
    return name;
  }
}

/** The image of sound RAM that a file and its libraries make. Libraries are read only from `folder`. */
export async function loadSsf(bytes: Uint8Array, folder: Folder): Promise<LoadedSsf> {
  const psf = readPsf(bytes, 'The file');
  const loader = new Loader(folder);
  await loader.load(psf, []);
  return { ram: loader.ram, tags: psf.tags, diagnostics: loader.diagnostics };
}
