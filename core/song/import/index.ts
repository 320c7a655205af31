import { sizeOf } from '../../base/pieces';
import { settingsOf } from '../../kit/formats';
import { encode } from '../../kit/statements/encode';
import { DEFAULT_BUDGET } from '../../model/bank-maker';
import { InputError } from '../../model/diagnostic';
import type { Format } from '../../model/format';
import { LIMITS } from '../../model/limits';
import type { Report, Statement } from '../../model/program';
import type { Composer, Score } from '../../model/score';
import { type BankFile, looseSong, type Song } from '../../model/song';
import { arrange, isGeneralMidi } from './arrange';
import { type Stage } from './stage';
import type { Choices } from './choices';
import { fit } from './fit';
import { chosenLoop, loopWords, snappedLoop } from './looping';
import { type MidiReading, scoreOfMidi } from './midi';
import { type Notice, Notices } from './stage/notices';
import { type BankOrder, makeBank } from './own-bank';
import { choiceFor, partKey } from './part-choice';
import { type PartReport, reportParts } from './report';
import { scoreOfSong } from './song-score';

/** The bytes of a MIDI file, or a song in any format. */
export type ImportSource =
  ({ readonly midi: Uint8Array } & Pick<MidiReading, 'TextDecoder'>) | { readonly song: Song };

/** The format to write, and the bank that the result will play on. A song that is being replaced is one. */
export interface ImportTarget extends Pick<Song, 'format' | 'bank' | 'settings'> {
  /** The song gets a bank of its own instead. */
  readonly bankOrder?: BankOrder;
}

export interface Imported {
  /** With the target's bank and settings. */
  readonly song: Song;
  /** The bank that was made for it, which is then the song's too. */
  readonly ownBank?: readonly BankFile[];
  readonly notices: readonly Notice[];
  /** `midi` if the source's programs are General MIDI's. */
  readonly origin: Score['origin'];
  /** What the target can be told. */
  readonly composer: Pick<Composer, 'programs' | 'programNames' | 'controls'>;
  readonly parts: readonly PartReport[];
  /** In words: the loop that the source marks, and that loop on the beat if it is off it. */
  readonly loops: { readonly marked?: string; readonly snapped?: string };
}

function bytesOf(format: Format, statements: readonly Statement[]): Uint8Array {
  const refuse: Report = (_at, message) => {
    throw new InputError(`The song does not fit ${format.name}. Leave parts out, or shorten it. ${message}`);
  };
  return encode(format.dialect.expand(statements, refuse), refuse).bytes;
}

function scoreOf(
  source: ImportSource,
  target: Format,
  { song, dsControllers, loop }: Choices,
  notices: Notices,
): Score {
  if ('song' in source) return scoreOfSong(source.song, target, notices);
  const { midi, TextDecoder } = source;
  const score = scoreOfMidi(midi, { TextDecoder, song, dsControllers, usesCc2: loop === 'cc2' }, notices);
  const count = score.parts.reduce((notes, part) => notes + part.notes.length, 0);
  if (count <= LIMITS.performedNotes) return score;
  throw new InputError(`The file has ${count} notes, and the limit is ${LIMITS.performedNotes}.`);
}

async function convert(
  source: ImportSource,
  target: ImportTarget,
  choices: Choices,
  budget: number,
): Promise<Imported> {
  const { format, settings, bankOrder } = target;
  const composer = await format.compose?.(settingsOf(format, target));
  if (!composer) throw new InputError(`Songs cannot be imported as ${format.name}.`);
  const notices = new Notices();
  const instruments = !bankOrder && target.bank.length > 0 ? format.banks?.instruments?.(target) : undefined;
  const stage: Stage = { composer, instruments, makesBank: bankOrder !== undefined, notices };

  const score = scoreOf(source, format, choices, notices);
  const arranged = arrange(stage, score, choices);
  const loop = chosenLoop(score, choices.loop, notices);
  const chosen = { ...score, loop, parts: arranged.map(({ part }) => part) };
  const made = bankOrder && (await makeBank(format, chosen, bankOrder, budget, notices));
  const fitted = fit(stage, made?.score ?? chosen, choices.pedal ?? true);
  if (fitted.score.parts.length === 0) notices.warn('Every note is left out, so the song is silent.');
  const bytes = bytesOf(format, composer.write(fitted.score, notices.lose));
  const parts = reportParts(stage, arranged, fitted, choices);

  const snapped = snappedLoop(score);
  return {
    song: { ...looseSong(format, bytes), bank: made?.bank ?? target.bank, settings },
    ownBank: made?.bank,
    notices: notices.list(),
    origin: isGeneralMidi(score) ? 'midi' : 'game',
    composer,
    parts,
    loops: {
      marked: score.loop && loopWords(score, score.loop),
      snapped: snapped && loopWords(score, snapped),
    },
  };
}

/** The bytes that the song's own bank may take. */
export function budgetOf({ bankOrder }: ImportTarget, choices: Choices, sequenceSize: number): number {
  return choices.budget ?? bankOrder?.roomBeside?.(sequenceSize) ?? DEFAULT_BUDGET;
}

/** Makes a sequence. Throws InputError if the source has no music, or the format cannot hold it. */
export async function importSong(
  source: ImportSource,
  target: ImportTarget,
  choices: Choices = {},
): Promise<Imported> {
  // The room for a bank depends on the size of the sequence, which is known only once that has been made.
  const first = await convert(source, target, choices, budgetOf(target, choices, 0));
  const budget = budgetOf(target, choices, first.song.bytes.length);
  const bankSize = sizeOf(first.ownBank?.map(({ bytes }) => bytes) ?? []);
  return bankSize <= budget ? first : convert(source, target, choices, budget);
}

/** The same with every part left out. It gives the table of parts for a song that does not fit as it stands. */
export function importSilence(
  source: ImportSource,
  target: ImportTarget,
  choices: Choices,
): Promise<Imported> {
  const parts = scoreOf(source, target.format, choices, new Notices()).parts.map(
    (part) => [partKey(part), { ...choiceFor(choices, part), omit: true }] as const,
  );
  return importSong(source, target, { ...choices, parts: Object.fromEntries(parts) });
}
