import path from 'node:path';
import { joined, type Pieces } from '../../core/base/pieces';
import { partsOf, recordsIn, verdictsOnChange } from '../../core/files/check';
import { chooseSong } from '../../core/files/choose-song';
import { afterRewrite, wholePart, whyFixed } from '../../core/files/rewrite';
import { findingText, isTrouble } from '../../core/kit/containers/verdicts';
import { describeBase, writePatch } from '../../core/kit/patches/patch';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { type Rewritten, type SongChange, UnwritableError } from '../../core/model/records';
import { concerning, UsageError } from '../errors';
import { newSong, type NewSongOptions } from '../new-song';
import { readInput } from '../read';
import { recordValues } from '../record-values';
import { tell, tellDiagnostics } from '../terminal';
import { openWhole, type WholeFile } from '../whole-file';
import { refuseInput, writeOutput } from '../write';

interface ReplaceOptions extends NewSongOptions {
  readonly output: string;
  readonly patch?: string;
  readonly original?: string;
  readonly song?: string;
  readonly add?: string;
  readonly like?: string;
  readonly set?: readonly string[];
  readonly rename?: string;
  readonly remove?: boolean;
  readonly sdat?: string;
}

/** A file after some changes, and the song that they were about. */
interface Draft {
  readonly archive: Archive;
  readonly pieces: Pieces;
  readonly songId: string;
}

async function rewritten(draft: Draft, change: Rewritten): Promise<Draft> {
  const archive = await afterRewrite(draft.archive, change);
  return {
    archive,
    pieces: archive.shell?.pieces() ?? [change.bytes],
    songId: change.songId ?? draft.songId,
  };
}

const changed = (draft: Draft, change: SongChange): Promise<Draft> =>
  rewritten(draft, recordsIn(draft.archive).change(draft.songId, change));

function withValues(draft: Draft, pairs: readonly string[] = []): Promise<Draft> | Draft {
  if (pairs.length === 0) return draft;
  const values = recordValues(recordsIn(draft.archive).fieldsOf(draft.songId), pairs);
  return changed(draft, { type: 'set', values });
}

async function applyOptions(start: Draft, options: ReplaceOptions): Promise<Draft> {
  const { add, rename, remove, sdat, set } = options;
  if (remove) return changed(start, { type: 'remove' });
  if (sdat !== undefined) {
    const { bytes } = await concerning(sdat, () => readInput(sdat));
    return rewritten(start, await wholePart(start.archive, start.songId, bytes));
  }
  // The record decides which bank a MIDI file is written for, and what room a new one has.
  const recorded = start.songId === '' ? start : await withValues(start, set);
  const song = await newSong(recorded.archive, recorded.songId, options);
  if (add !== undefined) return withValues(await changed(start, { type: 'add', name: add, ...song }), set);
  const named = rename === undefined ? recorded : await changed(recorded, { type: 'rename', name: rename });
  return (song.sequence ?? song.bank) ? changed(named, { type: 'replace', ...song }) : named;
}

function checkUsage(options: ReplaceOptions): void {
  const { song, add, output, patch, set = [] } = options;
  if (song === undefined && add === undefined)
    throw new UsageError('Name a song with --song, or a new one with --add.');
  if (patch !== undefined && path.resolve(patch) === path.resolve(output))
    throw new UsageError('The output and the patch need a name each.');
  const bringsBank = options.bank ?? options.ownBank ?? options.soundfont;
  if (bringsBank !== undefined && set.some((pair) => /^bank=/i.test(pair)))
    throw new UsageError('The song gets a bank of its own, so --set cannot give it another.');
}

/** What the game will make of the changes. A song that will not play is still written. */
function tellVerdicts({ archive, songId }: Draft, original: WholeFile): void {
  for (const { id, name, findings } of verdictsOnChange(
    archive,
    songId,
    partsOf(original.archive, original.bytes),
  )) {
    for (const finding of findings)
      tell(
        isTrouble(finding) ? 'warning' : 'info',
        `${id} ${name} (${finding.certainty}): ${findingText(finding)}`,
      );
  }
}

async function draftOf({ archive, bytes }: WholeFile, options: ReplaceOptions): Promise<Draft> {
  const fixed = whyFixed(archive);
  if (fixed !== undefined) throw new InputError(fixed);
  const isFirst = options.add !== undefined && archive.songs.length === 0;
  const songId = isFirst ? '' : chooseSong(archive, options.song ?? options.like).id;
  try {
    return await applyOptions({ archive, pieces: [bytes], songId }, options);
  } catch (error) {
    if (!(error instanceof UnwritableError)) throw error;
    throw new InputError(
      `${error.message} \`bytescore extract\` writes it out, and \`replace\` then changes that file.`,
    );
  }
}

export async function replace(inputPath: string, options: ReplaceOptions): Promise<void> {
  checkUsage(options);
  const { output, patch } = options;
  const input = await openWhole(inputPath);
  const original = options.original === undefined ? input : await openWhole(options.original, input.archive);
  tellDiagnostics(inputPath, input.archive.diagnostics);
  const draft = await concerning(inputPath, () => draftOf(input, options));
  if (patch !== undefined) await concerning(patch, () => refuseInput(patch));
  await writeOutput(output, draft.pieces);
  if (options.add !== undefined)
    tell('info', `${options.add} is ${draft.songId}. The game plays it only if it asks for that number.`);
  tellVerdicts(draft, original);
  if (patch === undefined) return;
  await writeOutput(patch, [writePatch(patch, original.bytes, joined(draft.pieces))]);
  tell('info', `Wrote ${patch}. ${describeBase(original.bytes)}`);
}
