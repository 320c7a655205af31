// Import this only on demand, as `load` is.
import type { BasicPreset, BasicSoundBank } from 'spessasynth_core';
import { kept, remembered } from '../../base/cache';
import { lastAtMost } from '../../base/lookup';
import { plural } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { MIDI_MAX, midiPatch } from '../../kit/dsp/midi-units';
import { secondsAt, timed } from '../../kit/sequencing/time';
import type { MadeBank, WantedProgram } from '../../model/bank-maker';
import { InputError } from '../../model/diagnostic';
import type { Format } from '../../model/format';
import type { Patch } from '../../model/instruments';
import type { Part, Score, ScoreNote } from '../../model/score';
import { parseSoundFont } from './load';
import { type Simplification, ToneReader } from './tones';

const SIMPLIFICATIONS: Record<Simplification, string> = {
  layers: 'These instruments keep only their loudest layer',
  filter: 'These instruments lose their filter, and so sound brighter',
};

const parsed = remembered(parseSoundFont);

/** What a song plays of one preset. */
interface Use {
  readonly program: number;
  readonly velocities: number[];
  /** By key: the longest that it is held. */
  readonly seconds: Map<number, number>;
}

/** The tick at which a note is let go, which the pedal may put off. */
function releaseOf({ changes }: Part, endTick: number): (note: ScoreNote) => number {
  const pedal = changes.filter(({ control }) => control === 'damper');
  const lifts = pedal.filter(({ value }) => value === 0);
  return ({ tick, length }) => {
    const end = tick + length;
    const latest = pedal.at(lastAtMost(pedal, end, (change) => change.tick));
    if (!latest || latest.tick > end || latest.value === 0) return end;
    return lifts.find((lift) => lift.tick > end)?.tick ?? Math.max(end, endTick);
  };
}

/** A melody keeps its General MIDI number where it can. Kits and further banks take free ones from the top down. */
function numberFor(preset: BasicPreset, uses: ReadonlyMap<BasicPreset, Use>): number {
  const taken = new Set(Array.from(uses.values(), ({ program }) => program));
  if (!preset.isDrum && !taken.has(preset.program)) return preset.program;
  for (let program = MIDI_MAX; program >= 0; program--) if (!taken.has(program)) return program;
  return taken.size;
}

function renumbered(
  score: Score,
  soundFont: BasicSoundBank,
  uses: Map<BasicPreset, Use>,
  notices: Set<string>,
): Score {
  const clock = timed(score.tempos);
  const parts = score.parts.map((part) => {
    const releaseTick = releaseOf(part, score.endTick);
    const presets = new Map<number, BasicPreset>();
    const presetFor = (number: number): BasicPreset => {
      const { bank, program } = midiPatch(0, number);
      const patch = { program, bankMSB: part.drums ? 0 : bank, bankLSB: 0, isGMGSDrum: part.drums };
      const preset = soundFont.getPreset(patch, 'gs');
      if (preset.program !== program || preset.isDrum !== part.drums) {
        const lacking = `${part.drums ? 'drum kit' : 'program'} ${program}`;
        notices.add(`The SoundFont has no ${lacking}, so ${quoted(preset.name)} plays in its place.`);
      }
      return preset;
    };
    const notes = part.notes.map((note) => {
      const preset = kept(presets, note.program, () => presetFor(note.program));
      const use = kept(uses, preset, (): Use => ({
        program: numberFor(preset, uses),
        velocities: [],
        seconds: new Map(),
      }));
      const held = secondsAt(clock, releaseTick(note)) - secondsAt(clock, note.tick);
      use.velocities.push(note.velocity);
      use.seconds.set(note.key, Math.max(held, use.seconds.get(note.key) ?? 0));
      return { ...note, program: use.program };
    });
    return { ...part, notes };
  });
  return { ...score, parts };
}

function wantedPrograms(uses: ReadonlyMap<BasicPreset, Use>, notices: Set<string>): WantedProgram[] {
  const reader = new ToneReader();
  const simplified = new Map<Simplification, Set<string>>();
  const programs = Array.from(uses, ([preset, { program, velocities, seconds }]): WantedProgram => {
    const typical = velocities.sort((a, b) => a - b)[velocities.length >> 1];
    const note = (what: Simplification): unknown =>
      kept(simplified, what, () => new Set()).add(quoted(preset.name));
    const tones = [...seconds]
      .sort(([a], [b]) => a - b)
      .flatMap(([key, heldSeconds]) => {
        const tone = reader.read(preset, key, typical, note);
        return tone ? { ...tone, heldSeconds } : [];
      });
    if (tones.length < seconds.size)
      notices.add(
        `${quoted(preset.name)} has no sound for ${plural(seconds.size - tones.length, 'key')} that the song plays.`,
      );
    return { program, isDrumSet: preset.isDrum, tones };
  });
  for (const [what, names] of simplified) notices.add(`${SIMPLIFICATIONS[what]}: ${[...names].join(', ')}.`);
  return programs.filter(({ tones }) => tones.length > 0);
}

/** What `withOwnBank` can be asked for, in order. A kit is picked by its program alone. */
export async function presetsOf(
  soundFont: Uint8Array,
): Promise<(Patch & { name: string; isKit: boolean })[]> {
  return (await parsed(soundFont)).presets
    .map(({ name, isDrum, bankMSB, program }) => ({
      name,
      isKit: isDrum,
      bank: isDrum ? 0 : bankMSB,
      program,
    }))
    .sort((a, b) => a.bank - b.bank || a.program - b.program);
}

/**
 * Makes a bank of just what a General MIDI score plays of a SoundFont, and gives the score that bank's programs.
 * Throws InputError if the SoundFont is damaged, or the bank cannot fit in `budget` bytes.
 */
export async function withOwnBank(
  format: Format,
  source: Score,
  soundFont: Uint8Array,
  { name, budget }: { readonly name: string; readonly budget: number },
): Promise<MadeBank & { readonly score: Score }> {
  const maker = await format.banks?.maker?.();
  if (!maker) throw new InputError(`Banks cannot be made for ${format.name}.`);
  const uses = new Map<BasicPreset, Use>();
  const notices = new Set<string>();
  const score = renumbered(source, await parsed(soundFont), uses, notices);
  const made = maker.build(name, wantedPrograms(uses, notices), budget);
  return { score, bank: made.bank, notices: [...notices, ...made.notices] };
}
