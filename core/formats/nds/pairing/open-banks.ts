import { hasText } from '../../../base/bytes';
import { baseName } from '../../../base/file-names';
import type { Folder } from '../../../model/archive';
import type { BankEntry } from '../../../model/instruments';
import type { BankFile, NamedFile } from '../../../model/song';
import { itemCount, itemWord } from '../bank/offset-table';
import { KEY_COUNT, SBNK_SLOT } from '../bank/sbnk';
import { keySplit, PLAIN_REGION, writeSbnk, writeSwar } from '../bank/write';
import { splitBankInfix } from '../container/loose-names';
import { unripped } from '../container/rip-images';
import { bankFiles } from '../container/sdat-songs';
import { Namesakes } from './loose-bank';
import { sdatsIn } from './sdat-banks';

const SWAV_WAVE = 0x18;

/** Waves alone, with a made-up bank that plays each as the program of its number. */
function wavesAsBank({ name, bytes }: NamedFile): BankFile[] {
  const programs = Array.from({ length: itemCount(bytes) }, (_, wave) =>
    itemWord(bytes, wave) === 0 ? undefined : keySplit([[KEY_COUNT - 1, { ...PLAIN_REGION, wave }]]),
  );
  return [
    { name, bytes: writeSbnk(programs), slot: SBNK_SLOT },
    { name, bytes, slot: 0 },
  ];
}

async function looseBank(file: NamedFile, folder: Folder): Promise<BankFile[] | undefined> {
  const { name, bytes } = file;
  if (hasText(bytes, 0, 'SWAR')) return wavesAsBank(file);
  if (hasText(bytes, 0, 'SWAV')) return wavesAsBank({ name, bytes: writeSwar([bytes.subarray(SWAV_WAVE)]) });
  if (!hasText(bytes, 0, 'SBNK')) return undefined;
  const [stem, infix] = splitBankInfix(baseName(name));
  const waves = await (await Namesakes.of(stem, folder)).waveArchives(infix);
  return [{ ...file, slot: SBNK_SLOT }, ...waves];
}

/** An SBNK with the wave archives beside it, waves by themselves, or the banks of the SDATs that a file holds. */
export async function openBanks(file: NamedFile, folder: Folder): Promise<BankEntry[]> {
  const loose = await looseBank(file, folder);
  if (loose) return [{ id: 'bank0', name: file.name, load: () => loose }];
  return sdatsIn(await unripped(file.bytes, folder)).flatMap((sdat, index) =>
    Array.from(sdat.banks, ([number, { name }]) => ({
      id: `${index === 0 ? '' : `${index}:`}bank${number}`,
      name,
      load: () => bankFiles(sdat, number),
    })),
  );
}
