import { sizeOf } from '../../core/base/pieces';
import { recordsIn, verdictsOnChange } from '../../core/files/check';
import { afterRewrite } from '../../core/files/rewrite';
import { findingText, isTrouble, overallOutlook } from '../../core/kit/containers/verdicts';
import { MIDI_MAX } from '../../core/kit/dsp/midi-units';
import { patchNumber } from '../../core/kit/instruments/lookup';
import { noteName } from '../../core/kit/listing/music-terms';
import type { Archive, SongEntry } from '../../core/model/archive';
import type { ImportView, PartView, ProgramOption } from '../../core/protocol/import-view';
import type { Imported, ImportTarget } from '../../core/song/import';
import { drumKeyName, programName } from '../../core/song/import/general-midi';
import { patchLabel, programSummary } from '../../core/song/instruments/words';
import { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import { explain } from '../notify';

/** The song of an archive that an import is to replace. */
export interface Replaced {
  readonly document: SongFile;
  readonly archive: Archive;
  readonly entry: SongEntry;
}

const MIDI_NUMBERS = Array.from({ length: MIDI_MAX + 1 }, (_, number) => number);

async function programsOf(target: ImportTarget, { composer }: Imported): Promise<ProgramOption[]> {
  const { format, bank, bankOrder } = target;
  if (bankOrder) {
    const { presetsOf } = await import('../../core/song/soundfont/own-bank');
    return (await presetsOf(bankOrder.soundFont)).map(({ name, isKit, ...patch }) => ({
      program: patchNumber(patch),
      label: `${patchLabel(patch)} · ${name}`,
      isKit,
    }));
  }
  const instruments = bank.length > 0 ? format.banks?.instruments?.(target) : undefined;
  if (!instruments && composer.programNames)
    return Array.from(composer.programNames, ([program, name]) => ({
      program,
      label: `${program} · ${name}`,
    }));
  if (!instruments)
    return MIDI_NUMBERS.slice(0, composer.programs).map((program) => ({
      program,
      label: `Program ${program}`,
    }));
  const { keyOffset } = format.midi;
  return instruments.programs.map((program) => ({
    program: patchNumber(program),
    label: `${patchLabel(program)} · ${programSummary(program, keyOffset)}`,
    keys: program.zones.flatMap(({ sample, lowestKey, highestKey }) =>
      sample ? [[lowestKey + keyOffset, highestKey + keyOffset] as const] : [],
    ),
  }));
}

function partsOf({ parts, origin }: Imported): PartView[] {
  const isGeneralMidi = origin === 'midi';
  return parts.map((part) => ({
    ...part,
    programs: part.programs.map((use) => ({
      ...use,
      label: isGeneralMidi
        ? `${programName(use.from, part.drums)} (${use.from % MIDI_NUMBERS.length})`
        : `Program ${use.from}`,
    })),
    keys: part.keys.map((use) => ({ ...use, label: (isGeneralMidi ? drumKeyName : noteName)(use.from) })),
  }));
}

/** All of the view that follows from the result. */
export async function resultView(
  target: ImportTarget,
  imported: Imported,
): Promise<Omit<ImportView, 'serial' | 'choices' | 'target' | 'buttons' | 'songs'>> {
  const { format, bank, bankOrder } = target;
  const { notices, loops, composer, song, ownBank } = imported;
  const isOnGameBank = bank.length > 0 && !bankOrder;
  return {
    notices,
    loops,
    lacksBank: bank.length === 0 && !bankOrder && Boolean(format.banks?.extensions.length),
    hasDsControllers: composer.controls.includes('priority'),
    parts: partsOf(imported),
    programs: await programsOf(target, imported),
    drumNames: isOnGameBank ? undefined : MIDI_NUMBERS.map(drumKeyName),
    size: { sequence: song.bytes.length, bank: ownBank && sizeOf(ownBank.map(({ bytes }) => bytes)) },
  };
}

/** What the archive's check would say once the song was replaced. */
export async function verdictView(
  { document, archive, entry }: Replaced,
  { song, ownBank }: Imported,
): Promise<ImportView['verdict']> {
  try {
    const change = recordsIn(archive).change(entry.id, {
      type: 'replace',
      sequence: song.bytes,
      bank: ownBank,
    });
    const before = document instanceof SequenceDocument ? document.before : undefined;
    const verdicts = verdictsOnChange(await afterRewrite(archive, change), entry.id, before);
    // The table shows silent notes, part by part.
    const findings = verdicts.flatMap(({ name, findings: own }, index) =>
      own
        .filter((finding) => isTrouble(finding) && finding.topic !== 'silence')
        .map((finding) => ({
          severity: finding.severity,
          message: (index > 0 ? `${name}: ` : '') + findingText(finding),
        })),
    );
    return { outlook: overallOutlook(verdicts), findings };
  } catch (error) {
    return { outlook: 'unknown', findings: [{ severity: 'error', message: explain(error) }] };
  }
}
