import { plural } from '../../core/base/numbers';
import { NameAllocator } from '../../core/base/safe-names';
import { patchNumber, programFor } from '../../core/kit/instruments/lookup';
import { showPan } from '../../core/kit/listing/music-terms';
import type { Instruments, Patch, Sample, Zone } from '../../core/model/instruments';
import { perform } from '../../core/song/analysis/perform';
import { sampleFiles } from '../../core/song/export/samples';
import { instrumentsOf } from '../../core/song/instruments/of-bank';
import { type ProgramUse, programUses, tracksOf } from '../../core/kit/instruments/usage';
import * as words from '../../core/song/instruments/words';
import { type BankOptions, type BankSubject, openBankSubjects } from '../bank-subject';
import { concerning } from '../errors';
import { columns, print, printableLines, tellDiagnostics, tellWritten } from '../terminal';
import { openOutputFolder } from '../write';

interface InstrumentsOptions extends BankOptions {
  readonly json?: boolean;
  readonly samples?: string;
}

interface Report extends BankSubject {
  readonly instruments: Instruments;
  readonly uses: ReadonlyMap<number, ProgramUse>;
}

const tracksPlaying = ({ uses }: Report, patch: Patch): number[] =>
  tracksOf(uses.get(patchNumber(patch))?.tracks ?? 0);

/** What the song plays and the bank lacks. */
function missingPatches({ uses, instruments }: Report): Patch[] {
  return [...uses.values()].map(({ patch }) => patch).filter((patch) => !programFor(instruments, patch));
}

function sampleJson({ name, source, rate, length, loopStart, encoding, size }: Sample): object {
  return { name, source, rate: Math.round(rate), length, loopStart: loopStart ?? null, encoding, size };
}

function zoneJson({
  lowestKey,
  highestKey,
  velocities,
  rootKey,
  tuning,
  pan,
  envelope,
  sample,
}: Zone): object {
  return {
    lowestKey,
    highestKey,
    velocities,
    rootKey,
    tuning,
    pan,
    envelope,
    sample: sample ? sampleJson(sample) : null,
  };
}

function reportJson(report: Report): object {
  const { name, format, instruments } = report;
  const programs = instruments.programs.map((program) => ({
    bank: program.bank,
    program: program.program,
    summary: words.programSummary(program, format.midi.keyOffset),
    used: tracksPlaying(report, program).length > 0,
    tracks: tracksPlaying(report, program),
    zones: program.zones.map(zoneJson),
  }));
  const missing = missingPatches(report).map((patch) => ({ ...patch, tracks: tracksPlaying(report, patch) }));
  return { name, format: format.id, programs, missing, diagnostics: instruments.diagnostics };
}

function zoneCells(zone: Zone, keyOffset: number): string[] {
  const { sample, velocities } = zone;
  const stored = sample && [words.loopText(sample), `${Math.round(sample.rate)} Hz`, sample.encoding];
  return [
    words.keysText(zone, keyOffset) + (velocities ? `, velocity ${velocities.join(' to ')}` : ''),
    `root ${words.rootText(zone, keyOffset)}`,
    showPan(zone.pan),
    sample?.name ?? 'missing sample',
    sample?.size ? [...(stored ?? []), words.sizeText(sample.size)].join(', ') : '',
    words
      .envelopeTexts(zone.envelope)
      .map((stage) => stage.join(' '))
      .join(', '),
  ];
}

function reportLines(report: Report): string[] {
  const { name, format, instruments, song } = report;
  const { keyOffset } = format.midi;
  const heading = (patch: Patch, summary: string): string => {
    const tracks = tracksPlaying(report, patch);
    const players = tracks.length > 0 ? ` (${words.tracksText(tracks)})` : '';
    return `${tracks.length > 0 ? '*' : ' '} ${words.programTitle(patch)}: ${summary}${players}`;
  };
  return [
    ...columns([
      [
        `${name}: ${plural(instruments.programs.length, 'program')}${song ? '; * marks those that the song plays' : ''}`,
      ],
    ]),
    ...instruments.programs.flatMap((program) => [
      '',
      printableLines(heading(program, words.programSummary(program, keyOffset))),
      ...columns(
        program.zones.map((zone) => ['  ', ...zoneCells(zone, keyOffset)]),
        64,
      ),
    ]),
    ...missingPatches(report).flatMap((patch) => ['', heading(patch, 'not in the bank, so silent')]),
  ];
}

async function writeSamples(reports: readonly Report[], output: string): Promise<void> {
  const folder = await openOutputFolder(output);
  const names = new NameAllocator(folder.taken);
  const files = reports.flatMap(({ instruments, format }) => sampleFiles(instruments, format.midi.keyOffset));
  for (const file of files) await folder.write(names.allocate(file.name, '.wav'), [file.read()]);
  tellWritten(files.length, output);
}

export async function instruments(path: string, options: InstrumentsOptions): Promise<void> {
  const reports = await concerning(path, async () =>
    (await openBankSubjects(path, options)).map((subject): Report => ({
      ...subject,
      instruments: instrumentsOf(subject.format, subject.setUp),
      uses: subject.song ? programUses(perform(subject.song)) : new Map(),
    })),
  );
  for (const report of reports) tellDiagnostics(path, report.instruments.diagnostics);
  if (options.samples !== undefined) return writeSamples(reports, options.samples);
  if (!options.json) {
    print(reports.flatMap((report) => ['', ...reportLines(report)]).slice(1));
    return;
  }
  const json = options.all ? reports.map(reportJson) : reportJson(reports[0]);
  print([printableLines(JSON.stringify(json, undefined, 2))]);
}
