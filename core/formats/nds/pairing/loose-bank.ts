import { findName } from '../../../base/file-names';
import { readIfThere } from '../../../kit/containers/neighbours';
import { type Sidecar, sidecarOf } from '../../../kit/containers/sidecar';
import type { Folder } from '../../../model/archive';
import type { BankFile, NamedFile } from '../../../model/song';
import { SBNK_SLOT } from '../bank/sbnk';
import { slotSuffix } from '../container/loose-names';
import { WAVE_SLOTS } from '../container/sdat-lists';
import { magicAt } from '../container/signatures';

/** The files of a folder that share one stem, in any letter case. */
export class Namesakes {
  private constructor(
    private readonly folder: Folder,
    private readonly names: readonly string[],
    private readonly stem: string,
    readonly sidecar: Sidecar,
  ) {}

  static async of(stem: string, folder: Folder): Promise<Namesakes> {
    return new Namesakes(folder, await folder.list(), stem, await sidecarOf(stem, folder));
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
