import { chooseSong } from '../../core/files/choose-song';
import { planExtraction } from '../../core/files/extract';
import { InputError } from '../../core/model/diagnostic';
import { concerning, isExpected, markFailed, reasonOf } from '../errors';
import { checkRecognised, type FileOptions, openPath } from '../songs';
import { tell, tellDiagnostics, tellWritten, terminalWork } from '../terminal';
import { openOutputFolder } from '../write';

export async function extract(
  path: string,
  options: FileOptions & { readonly output: string; readonly keep?: boolean },
): Promise<void> {
  const { archive, songId } = await concerning(path, async () => {
    const file = await openPath(path, options);
    checkRecognised(file);
    if (file.archive.rebuild && !file.archive.members) {
      throw new InputError(`This is a ${file.archive.formatName} file, which has no members to extract.`);
    }
    const wanted = options.song === undefined ? undefined : chooseSong(file.archive, options.song);
    return { archive: file.archive, songId: wanted?.id };
  });
  tellDiagnostics(path, archive.diagnostics);

  const { taken, differs, write } = await openOutputFolder(options.output);
  const plan = await concerning(path, () => planExtraction(archive, { songId, taken }));
  const work = terminalWork();
  let written = 0;
  for (const [index, file] of plan.entries()) {
    try {
      const bytes = await concerning(file.name, () => file.read());
      const isChanged = await concerning(file.name, () => differs(file.name, bytes));
      if (isChanged && options.keep) {
        tell('info', `Kept ${file.name}, which differs from the archive's.`);
      } else {
        await write(file.name, [bytes]);
        written++;
        if (isChanged)
          tell('warning', `Replaced ${file.name}, whose contents differed. --keep leaves such files.`);
      }
    } catch (error) {
      if (!isExpected(error)) throw error;
      tell('error', reasonOf(error));
      markFailed();
    }
    work.progress((index + 1) / plan.length);
    await work.pause();
  }
  tellWritten(written, options.output);
}
