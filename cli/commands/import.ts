import path from 'node:path';
import { withFoundBank } from '../../core/files/banks';
import { importedFile, IMPORT_TARGETS, targetsNamed } from '../../core/files/import-targets';
import { formatById } from '../../core/files/registry';
import type { Format } from '../../core/model/format';
import type { Song } from '../../core/model/song';
import { withChosenBank } from '../chosen-banks';
import { concerning, UsageError } from '../errors';
import { Import, type SourceOptions } from '../imports';
import { folderOf, readInput } from '../read';
import { SongLoader, type SongOptions } from '../songs';
import { writeOutput } from '../write';

type ImportOptions = SourceOptions &
  Pick<SongOptions, 'format' | 'bank' | 'bankName' | 'set'> & { readonly output: string };

/** Where a name fits several formats, the one that the choices are for settles it. */
function targetFormat({ format, output }: ImportOptions, { stored }: Import): Format {
  if (format !== undefined) return formatById(format);
  const named = targetsNamed(path.basename(output));
  const chosen = named.length > 1 ? named.filter(({ id }) => id in stored.targets) : named;
  if (chosen.length === 1) return chosen[0];
  const ids = (named.length > 0 ? named : IMPORT_TARGETS).map(({ id }) => id);
  throw new UsageError(
    `The name ${output} does not tell the format. Add --format with one of ${ids.join(', ')}.`,
  );
}

/** The song with the bank that was named, or else the one that lies beside the output. */
async function withTargetBank(
  song: Song,
  { banks }: SongLoader,
  { bank, bankName, output }: ImportOptions,
): Promise<Song> {
  if (banks) return withChosenBank(song, banks, bankName);
  return bank === false ? song : withFoundBank(song, path.basename(output), folderOf(output));
}

export async function importCommand(sourcePath: string, options: ImportOptions): Promise<void> {
  const loader = await SongLoader.for(options);
  const job = await Import.of(sourcePath, await concerning(sourcePath, () => readInput(sourcePath)), options);
  const bare = await job.into({ format: targetFormat(options, job), bank: [], settings: options.set ?? {} });
  // Which bank a song takes depends on the song, and how it is written depends on the bank.
  const target = await withTargetBank(bare.song, loader, options);
  const imported = target.bank.length > 0 ? await job.into(target) : bare;
  job.tellNotices(imported);
  await writeOutput(options.output, [importedFile(imported.song, path.basename(options.output))]);
}
