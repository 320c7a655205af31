import { baseName } from '../../../base/file-names';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { NamedFile, Song } from '../../../model/song';
import { SBNK_SLOT } from '../bank/sbnk';
import { splitBankInfix } from '../container/loose-names';
import { unripped } from '../container/rip-images';
import { magicAt } from '../container/signatures';
import { embeddedBanks } from './embedded-banks';
import { Namesakes } from './loose-bank';
import { banksOfSdats, sdatsIn } from './sdat-banks';
import { withWaveArchives } from './wave-slots';

async function looseBank(sbnk: NamedFile, waves: readonly NamedFile[], folder: Folder): Promise<BankChoice> {
  if (waves.length > 0) return { bank: withWaveArchives(sbnk, waves) };
  const [stem, infix] = splitBankInfix(baseName(sbnk.name));
  const namesakes = await Namesakes.of(stem, folder);
  return { bank: [{ ...sbnk, slot: SBNK_SLOT }, ...(await namesakes.waveArchives(infix))] };
}

async function bankOfWaves(waves: readonly NamedFile[], folder: Folder): Promise<BankChoice> {
  const [stem, infix] = splitBankInfix(baseName(waves[0].name).replace(/\.[0-3]$/, ''));
  const sbnk = (await (await Namesakes.of(stem, folder)).bank(infix)).at(0);
  if (sbnk) return looseBank(sbnk, waves, folder);
  throw new InputError(
    `${waves[0].name} holds only samples. Choose it together with its bank, an SBNK file.`,
  );
}

function banksInside(file: NamedFile, song: Song): BankChoice[] {
  const inSdats = banksOfSdats(sdatsIn(file.bytes), song);
  const choices = inSdats.length > 0 ? inSdats : embeddedBanks(file, song).map((bank) => ({ bank }));
  if (choices.length > 0) return choices;
  throw new InputError(`${file.name} is not a Nintendo DS bank (SBNK or SWAR), and has none inside it.`);
}

/** The banks that SBNKs with their SWARs give, then those inside SDATs, ROMs and other files. */
export async function banksFromFiles(
  song: Song,
  files: readonly NamedFile[],
  folder: Folder,
): Promise<BankChoice[]> {
  const banks = files.filter(({ bytes }) => magicAt(bytes) === 'SBNK');
  const waves = files.filter(({ bytes }) => magicAt(bytes) === 'SWAR');
  const others = files.filter((file) => !banks.includes(file) && !waves.includes(file));
  const opened = others.map(async ({ name, bytes }) => ({ name, bytes: await unripped(bytes, folder) }));
  const inside = (await Promise.all(opened)).flatMap((file) => banksInside(file, song));
  const loose = await Promise.all(banks.map((sbnk) => looseBank(sbnk, waves, folder)));
  if (banks.length === 0 && waves.length > 0) loose.push(await bankOfWaves(waves, folder));
  if (loose.length + inside.length === 0) throw new InputError('No bank file was chosen.');
  return [...loose, ...inside];
}
