import { findName } from '../../../base/file-names';
import type { Folder } from '../../../model/archive';
import type { BankFile, NamedFile } from '../../../model/song';
import { SBNK_SLOT } from '../bank/sbnk';
import { slotSuffix } from '../container/loose-names';
import { WAVE_SLOTS } from '../container/sdat-lists';
import { readSidecar, type Sidecar, SIDECAR_SUFFIX } from '../container/sidecar';
import { magicAt } from '../container/signatures';

/** A neighbour that cannot be read is one that is not there: nobody asked for it. */
export async function readIfThere(folder: Folder, name: string | undefined): Promise<NamedFile | undefined> {
  if (name === undefined) return undefined;
  try {
    return { name, bytes: await folder.read(name) };
  } catch {
    return undefined;
  }
}

/** The files of a folder that share one stem, in any letter case. */
export class Namesakes {
  private constructor(
    private readonly folder: Folder,
    private readonly names: readonly string[],
    private readonly stem: string,
    readonly sidecar: Sidecar,
  ) {}

  static async of(stem: string, folder: Folder): Promise<Namesakes> {
    const names = await folder.list();
    const sidecar = await readIfThere(folder, findName(names, stem + SIDECAR_SUFFIX));
    return new Namesakes(folder, names, stem, sidecar ? readSidecar(sidecar.bytes) : {});
  }

  /** The SBNK and its wave archives; empty without an SBNK. */
  async bank(infix: string): Promise<BankFile[]> {
    const reading = this.read(infix + slotSuffix(SBNK_SLOT));
    const [sbnk, waves] = await Promise.all([reading, this.waveArchives(infix)]);
    return sbnk && magicAt(sbnk.bytes) === 'SBNK' ? [{ ...sbnk, slot: SBNK_SLOT }, ...waves] : [];
  }

  /** All are read at once, since in the editor each read waits its turn in the workbench. */
  async waveArchives(infix: string): Promise<BankFile[]> {
    const inSlot = async (slot: number): Promise<BankFile[]> => {
      const file = (await this.read(infix + slotSuffix(slot))) ?? (await this.read(`${infix}.${slot}.swar`));
      return file ? [{ ...file, slot }] : [];
    };
    return (await Promise.all(Array.from({ length: WAVE_SLOTS }, (_, slot) => inSlot(slot)))).flat();
  }

  private read(suffix: string): Promise<NamedFile | undefined> {
    const { names } = this;
    const name = findName(names, this.stem + suffix) ?? findName(names, this.sidecar.links?.[suffix] ?? '');
    return readIfThere(this.folder, name);
  }
}
