import { checkArchive, partsOf, reportLines } from '../../core/files/check';
import { chooseSong } from '../../core/files/choose-song';
import { outlookOf } from '../../core/kit/containers/verdicts';
import { concerning, markFailed } from '../errors';
import { openWhole } from '../whole-file';
import { clearProgress, print, printableLines, tellDiagnostics, terminalWork } from '../terminal';

interface CheckOptions {
  readonly song?: string;
  readonly original?: string;
  readonly json?: boolean;
}

export async function check(path: string, { song, original, json }: CheckOptions): Promise<void> {
  const { archive } = await openWhole(path);
  const old = original === undefined ? undefined : await openWhole(original, archive);
  const { songs, others } = await concerning(path, () => {
    const chosen = song === undefined ? undefined : [chooseSong(archive, song)];
    const before = old && partsOf(old.archive, old.bytes);
    return checkArchive(archive, { songs: chosen, before }, terminalWork());
  });
  clearProgress();
  tellDiagnostics(path, archive.diagnostics);
  const report = { songs: songs.map((verdict) => ({ ...verdict, outlook: outlookOf(verdict) })), others };
  print((json ? [JSON.stringify(report, undefined, 2)] : reportLines(report)).map(printableLines));
  const problems = [...archive.diagnostics, ...[...songs, ...others].flatMap(({ findings }) => findings)];
  if (problems.some(({ severity }) => severity === 'error')) markFailed();
}
