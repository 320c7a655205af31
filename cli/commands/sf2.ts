import { baseName } from '../../core/base/file-names';
import { NameAllocator } from '../../core/base/safe-names';
import { InputError } from '../../core/model/diagnostic';
import { exportSongSoundFont, exportSoundFont } from '../../core/song/export/sf2';
import { type BankOptions, type BankSubject, openBankSubjects } from '../bank-subject';
import { concerning, markFailed } from '../errors';
import { tell, tellWritten } from '../terminal';
import { namesFolder, openOutputFolder, writeOutput } from '../write';

interface Sf2Options extends BankOptions {
  readonly output: string;
}

async function soundFontOf({ format, setUp, song }: BankSubject, subject: string): Promise<Uint8Array> {
  const { bytes, notices } = await (song ? exportSongSoundFont(song) : exportSoundFont(format, setUp));
  for (const notice of notices) tell('warning', `${subject}: ${notice}`);
  return bytes;
}

export async function sf2(path: string, options: Sf2Options): Promise<void> {
  const { output, all } = options;
  const banks = await concerning(path, () => openBankSubjects(path, options));
  if (!all && !namesFolder(output))
    return writeOutput(output, [await concerning(path, () => soundFontOf(banks[0], path))]);

  const folder = await openOutputFolder(output);
  const names = new NameAllocator(folder.taken);
  let written = 0;
  for (const bank of banks) {
    const subject = `${path} (${bank.name})`;
    try {
      const bytes = await soundFontOf(bank, subject);
      await folder.write(names.allocate(baseName(bank.name), '.sf2'), [bytes]);
      written++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell('error', `${subject}: ${error.message}`);
      markFailed();
    }
  }
  tellWritten(written, output);
}
