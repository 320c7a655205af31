import { MIDI_MAX } from '../../kit/dsp/midi-units';
import type { Format } from '../../model/format';
import type { Part, Score } from '../../model/score';
import type { BankFile } from '../../model/song';
import type { Notices } from './stage/notices';

/** What a SoundFont's full modulation swings to each side. */
const SOUND_FONT_VIBRATO_CENTS = 50;

/** A bank to be made for the song. */
export interface BankOrder {
  readonly soundFont: Uint8Array;
  /** For its files, with no extension. */
  readonly name: string;
  /** The bytes that it has beside a sequence of this size. A budget that the user has chosen outranks it. */
  readonly roomBeside?: (sequenceSize: number) => number | undefined;
}

function withVibratoScaled(part: Part, scale: number): Part {
  const changes = part.changes.map((change) =>
    change.control === 'modulation'
      ? { ...change, value: Math.min(MIDI_MAX, Math.round(change.value * scale)) }
      : change,
  );
  return { ...part, changes };
}

/** The bank, and the score as that bank must play it to sound like the SoundFont. */
export async function makeBank(
  format: Format,
  source: Score,
  { soundFont, name }: BankOrder,
  budget: number,
  notices: Notices,
): Promise<{ score: Score; bank: readonly BankFile[] }> {
  const { withOwnBank } = await import('../soundfont/own-bank');
  const { score, bank, notices: told } = await withOwnBank(format, source, soundFont, { name, budget });
  for (const sentence of told) notices.remark(sentence);
  const cents = format.banks?.instruments?.({ bank }).vibrato?.cents ?? SOUND_FONT_VIBRATO_CENTS;
  const parts = score.parts.map((part) => withVibratoScaled(part, SOUND_FONT_VIBRATO_CENTS / cents));
  return { score: { ...score, parts }, bank };
}
