import path from 'node:path';
import { baseName, extensionOf } from '../../core/base/file-names';
import { plural } from '../../core/base/numbers';
import { withFoundBank } from '../../core/files/banks';
import { importedFile, IMPORT_TARGETS, targetsNamed } from '../../core/files/import-targets';
import { formatById } from '../../core/files/registry';
import type { Format } from '../../core/model/format';
import type { Song } from '../../core/model/song';
import type { Imported, ImportTarget } from '../../core/song/import';
import { withChosenBank } from '../chosen-banks';
import { concerning, UsageError } from '../errors';
import { Import, type SourceOptions } from '../imports';
import { folderOf, readInput } from '../read';
import { checkSettings, SongLoader, type SongOptions } from '../songs';
import { tell } from '../terminal';
import { writeOutput } from '../write';

type ImportOptions = SourceOptions &
  Pick<SongOptions, 'format' | 'bank' | 'bankName' | 'set'> & { readonly output: string };

/** Where a name fits several formats, the bank or the choices settle it. Failing those, `.seq` is the Saturn's. */
function targetFormat({ format, output, bank }: ImportOptions, { stored }: Import): Format {
  if (format !== undefined) return formatById(format);
  const named = targetsNamed(path.basename(output));
  const bankKind = bank ? extensionOf(bank[0]) : '';
  const settled = [
    named,
    named.filter(({ banks }) => banks?.extensions.includes(bankKind)),
    named.filter(({ id }) => id === stored.destination?.format),
    named.filter(({ id }) => id in stored.targets),
  ].find(({ length }) => length === 1);
  if (settled) return settled[0];
  const ids = (named.length > 0 ? named : IMPORT_TARGETS).map(({ id }) => id).join(', ');
  if (extensionOf(output) !== 'seq')
    throw new UsageError(`The name ${output} does not tell the format. Add --format with one of ${ids}.`);
  tell('warning', `As a guess, ${output} is for the Saturn. --format chooses among ${ids}.`);
  return formatById('saturn');
}

/** The song with the bank that was named or stored, or else the one that lies beside the output. */
async function withTargetBank(song: Song, job: Import, options: ImportOptions): Promise<Song> {
  const { bank, output } = options;
  if (bank === false) return song;
  const named = bank ? options : { ...job.storedBank(song.format), ...options };
  const { banks } = await SongLoader.for(named);
  if (banks?.soundFont) throw new UsageError('To make a bank from a SoundFont, name it with --soundfont.');
  if (banks) return withChosenBank(song, banks, named.bankName);
  return withFoundBank(song, path.basename(output), folderOf(output));
}

async function importedOnBank(job: Import, target: ImportTarget, options: ImportOptions): Promise<Imported> {
  if (job.soundFontFor(target.format) !== undefined) {
    if (options.bank) throw new UsageError('--soundfont makes a bank, so it cannot go with --bank.');
    if (options.output === '-')
      throw new UsageError('A bank is written beside the output, which must be a file.');
    return job.into(target, { name: baseName(path.basename(options.output)) });
  }
  // Which bank a song takes depends on the song, and how it is written depends on the bank.
  const bare = await job.into(target);
  const song = await withTargetBank(bare.song, job, options);
  return song.bank.length > 0 || song.settings !== bare.song.settings ? job.into(song) : bare;
}

export async function importCommand(sourcePath: string, options: ImportOptions): Promise<void> {
  const { output, bank, soundfont = bank && false, set: settings = {} } = options;
  checkSettings(settings);
  const file = await concerning(sourcePath, () => readInput(sourcePath));
  const job = await Import.of(sourcePath, file, { ...options, soundfont });
  const imported = await importedOnBank(
    job,
    { format: targetFormat(options, job), bank: [], settings },
    options,
  );
  job.tellNotices(imported);
  await writeOutput(output, [importedFile(imported.song, path.basename(output))]);
  for (const { name, bytes } of imported.ownBank ?? []) {
    const beside = path.join(path.dirname(output), name);
    await writeOutput(beside, [bytes]);
    tell('info', `Wrote ${beside}, of ${plural(bytes.length, 'byte')}.`);
  }
}
