import * as vscode from 'vscode';
import type { ExportJob } from '../../core/song/export/batch';
import { MOST_LOOPS } from '../../core/song/export/job/exported';
import { LOOP_STYLES, type LoopStyle } from '../../core/song/export/midi';
import { DEFAULT_FADE_SECONDS, DEFAULT_LOOPS } from '../../core/song/export/wav';
import { askForText } from './ask';
import { type Offer, pickOffer, separator } from './pick-files';

const LONGEST_FADE_SECONDS = 60;

/** One line of the export menu. */
export interface Option<Value> {
  readonly title: string;
  value: Value;
  show(): string;
  change(): Promise<void>;
}

/** With two choices, picking the line switches between them. A first value that is none of them is the first. */
export function choiceOption<Value>(
  title: string,
  choices: readonly (readonly [value: Value, label: string])[],
  first?: unknown,
): Option<Value> {
  return {
    title,
    value: (choices.find(([value]) => value === first) ?? choices[0])[0],
    show() {
      return choices.find(([value]) => value === this.value)?.[1] ?? '';
    },
    async change() {
      const offers = choices.map(([value, label]) => ({ label, take: () => value }));
      const other = offers.find(({ take }) => take() !== this.value);
      this.value = other && choices.length === 2 ? other.take() : await pickOffer(offers, title);
    },
  };
}

interface Range {
  readonly min: number;
  readonly max: number;
  readonly fallback: number;
}

function numberOption(title: string, { min, max, fallback }: Range, first: unknown): Option<number> {
  const fits = (value: unknown): value is number =>
    typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
  const prompt = `A whole number from ${min} to ${max}.`;
  const validateInput = (text: string): string | undefined =>
    text.trim() !== '' && fits(Number(text)) ? undefined : prompt;
  return {
    title,
    value: fits(first) ? first : fallback,
    show() {
      return String(this.value);
    },
    async change() {
      this.value = Number(await askForText({ title, prompt, value: this.show(), validateInput }));
    },
  };
}

/** The options of an export, starting from the settings. */
export interface ExportForm {
  readonly name: string;
  readonly options: readonly Option<unknown>[];
  job(): ExportJob;
}

export function midiForm(withSoundFont = false): ExportForm {
  const settings = vscode.workspace.getConfiguration('bytescore.export.midi');
  const loops = numberOption('Loops', { min: 1, max: MOST_LOOPS, fallback: 1 }, settings.get('loops'));
  const styles = Object.entries(LOOP_STYLES) as [LoopStyle, string][];
  const style = choiceOption('Loop marks', styles, settings.get('loopStyle'));
  const drumChoices = [
    [false, 'Only tracks known or marked as drums'],
    [true, 'Also tracks that look like drums'],
  ] as const;
  const drums = choiceOption<boolean>('Drum channel', drumChoices, settings.get('guessDrums'));
  const pairings = [
    [false, 'None'],
    [true, "The song's bank, beside it as a SoundFont"],
  ] as const;
  const pair = choiceOption<boolean>('Instruments', pairings, withSoundFont);
  return {
    name: 'MIDI',
    options: [loops, style, drums, pair],
    job: () => ({
      kind: 'midi',
      loops: loops.value,
      loopStyle: style.value,
      guessDrums: drums.value,
      withSoundFont: pair.value,
    }),
  };
}

export function wavForm(): ExportForm {
  const settings = vscode.workspace.getConfiguration('bytescore.export.wav');
  const loops = numberOption(
    'Loops',
    { min: 1, max: MOST_LOOPS, fallback: DEFAULT_LOOPS },
    settings.get('loops'),
  );
  const fadeRange = { min: 0, max: LONGEST_FADE_SECONDS, fallback: DEFAULT_FADE_SECONDS };
  const fade = numberOption('Fade in seconds', fadeRange, settings.get('fadeSeconds'));
  const rates = [
    [undefined, "The console's own"],
    [44_100, '44.1 kHz'],
    [48_000, '48 kHz'],
  ] as const;
  const rate = choiceOption<number | undefined>('Sample rate', rates, settings.get('sampleRate'));
  const layouts = [
    [false, 'The mix'],
    [true, 'One file for each track'],
  ] as const;
  const perTrack = choiceOption<boolean>('Tracks', layouts, settings.get('perTrack'));
  return {
    name: 'WAV',
    options: [loops, fade, rate, perTrack],
    job: () => ({
      kind: 'wav',
      loops: loops.value,
      fadeSeconds: fade.value,
      sampleRate: rate.value,
      perTrack: perTrack.value,
    }),
  };
}

/** Shows the options under a line that goes ahead, so that Enter takes them as they are. */
export async function reviewOptions(
  title: string,
  options: readonly Option<unknown>[],
  describe: () => string,
): Promise<void> {
  for (;;) {
    const offers: Offer<Option<unknown> | undefined>[] = [
      { label: '$(export) Export', description: describe(), take: () => undefined },
      separator('options'),
      ...options.map((option) => ({ label: option.title, description: option.show(), take: () => option })),
    ];
    const picked = await pickOffer(offers, title);
    if (!picked) return;
    await picked.change();
  }
}
