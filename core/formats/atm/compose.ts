import { withSubroutines } from '../../kit/compose/factor';
import { label, type Spell, spellingOf } from '../../kit/compose/spelling';
import { pieces, timeline } from '../../kit/compose/timeline';
import { gainOf, MIDI_MAX } from '../../kit/dsp/midi-units';
import type { Format } from '../../model/format';
import type { Statement } from '../../model/program';
import type { Composer, Part, Score, ScoreNote } from '../../model/score';
import { type Encoding, NOISE_CHANNEL } from './layout/encoding';
import { ATM2_RATE, atm2TickSamples, CLASSIC_RATE, classicTickSamples, HIGHEST_NOTE } from './layout/tuning';
import { ATM2_FULL_VOLUME, CLASSIC_FULL_VOLUME } from './synth/synths';

/** How the two libraries differ, for a composer. */
interface Library {
  readonly slowestTempo: number;
  tickSeconds(tempo: number): number;
  readonly fullVolume: number;
  readonly bassChannel?: number;
  waits(spell: Spell, ticks: number): Statement[];
  /** What stands before a channel's introduction, between that and its loop, and after the loop. */
  looping(spell: Spell, name: string): [before: Statement[], between: Statement[], after: Statement[]];
  readonly stop: string;
}

const CLASSIC: Library = {
  slowestTempo: 1,
  tickSeconds: (tempo) => classicTickSamples(tempo) / CLASSIC_RATE,
  fullVolume: CLASSIC_FULL_VOLUME,
  bassChannel: 2,
  // Release 1.2.6 runs the operand of a long wait as a command, and a restart loses a tick.
  waits: (spell, ticks) => pieces(ticks, 64).map((piece) => spell('wait', piece)),
  looping: (spell, name) => [[], [spell('call', name), spell('stop')], [spell('call', name)]],
  stop: 'stop',
};

const ATM2: Library = {
  slowestTempo: 8,
  tickSeconds: (tempo) => atm2TickSamples(tempo) / ATM2_RATE,
  fullVolume: ATM2_FULL_VOLUME,
  waits: (spell, ticks) => pieces(ticks, 256).map((piece) => spell(piece <= 32 ? 'wait' : 'longwait', piece)),
  looping: (spell, name) => [
    [spell('loop', name)],
    [spell('call', name), spell('return')],
    [spell('return')],
  ],
  stop: 'return',
};

const FASTEST_TEMPO = 255;
/** Ticks in a quarter note. Coarse grids give short waits, and all of these hold triplets. */
const GRIDS = [24, 48, 36, 60, 72, 96, 120];
/** The tracks that a song can have, less two for each channel. */
const MOST_SUBROUTINES = 247;
const DRUM_SECONDS = 0.08;
/** Noise is harsh beside the other waves. */
const DRUM_LEVEL = 0.6;

function tempoOf(library: Library, secondsPerTick: number): number {
  const error = (tempo: number): number => Math.abs(library.tickSeconds(tempo) - secondsPerTick);
  let best = library.slowestTempo;
  for (let tempo = best; tempo <= FASTEST_TEMPO; tempo++) if (error(tempo) < error(best)) best = tempo;
  return best;
}

/** A wave has no attack, so a key that is struck again needs a tick of silence to be heard as a new note. */
function articulated(notes: readonly ScoreNote[]): ScoreNote[] {
  return notes.map((note, index) => {
    const next = notes.at(index + 1);
    const runsOn = next?.key === note.key && next.tick === note.tick + note.length && note.length > 1;
    return runsOn ? { ...note, length: note.length - 1 } : note;
  });
}

/** The gain of the loudest note, which a MIDI file's notes are scaled by, since the chip has few levels. */
function loudestOf(score: Score): number {
  if (score.origin === 'game') return 1;
  let loudest = gainOf(1);
  for (const part of score.parts) {
    let volume = MIDI_MAX;
    for (const step of timeline(score, [part], {})) {
      if (step.type === 'change') volume = step.value;
      else if (step.type === 'note') loudest = Math.max(loudest, gainOf(step.note.velocity) * gainOf(volume));
    }
  }
  return loudest;
}

interface Writing {
  readonly library: Library;
  readonly spell: Spell;
  readonly keyOffset: number;
  readonly score: Score;
  readonly voices: readonly string[];
  /** The volume of a note at full velocity and volume. */
  readonly fullLevel: number;
}

function channelOf(
  { library, spell, keyOffset, score, fullLevel, voices }: Writing,
  part: Part,
  keepsTempo: boolean,
): Statement[] {
  const name = `Channel${part.number}`;
  const isNoise = part.number === NOISE_CHANNEL;
  const isMidi = score.origin === 'midi';
  // What was written for the noise channel shapes its hits with its own volumes.
  const fades = isNoise && part.name !== voices[NOISE_CHANNEL];
  const [before, between, after] = library.looping(spell, `${name}Loop`);
  const statements = [label(name), ...(score.loop ? before : [])];
  const fade = Math.ceil((library.fullVolume * DRUM_LEVEL * score.tempos[0].secondsPerTick) / DRUM_SECONDS);
  if (fades) statements.push(spell('volslide', -Math.min(library.fullVolume, fade)));

  const notes = isMidi && !isNoise ? articulated(part.notes) : part.notes;
  const starts = new Set(notes.map(({ tick }) => tick));
  const now = { volume: MIDI_MAX, velocity: 0, level: NaN, wait: 0 };
  const add = (...added: Statement[]): void => {
    statements.push(...library.waits(spell, now.wait), ...added);
    now.wait = 0;
  };
  const setLevel = (): void => {
    const gain = gainOf(now.velocity) * gainOf(now.volume) * (isNoise && isMidi ? DRUM_LEVEL : 1);
    const level = Math.min(library.fullVolume, Math.max(Number(gain > 0), Math.round(gain * fullLevel)));
    if (level !== now.level) add(spell('volume', (now.level = level)));
  };
  for (const step of timeline(score, [{ ...part, notes }], { tempos: keepsTempo, offs: !fades })) {
    now.wait += step.wait;
    if (step.type === 'note') {
      now.velocity = step.note.velocity;
      if (fades) now.level = NaN;
      setLevel();
      if (fades || step.note.key > keyOffset) add(spell('note', Math.max(1, step.note.key - keyOffset)));
    } else if (step.type === 'off') {
      now.velocity = 0;
      if (starts.has(step.tick)) continue;
      if (isNoise) setLevel();
      else add(spell('noteoff'));
    } else if (step.type === 'change') {
      now.volume = step.value;
      if (now.velocity > 0 && !fades) setLevel();
    } else if (step.type === 'tempo') add(spell('tempo', tempoOf(library, step.secondsPerTick)));
    else if (step.type === 'loopStart') {
      add(...between, label(`${name}Loop`));
      now.level = NaN;
    } else if (step.type !== 'program') add(...(step.type === 'end' ? [spell(library.stop)] : after));
  }
  return statements;
}

export function composerFor(format: Format, { voices, shape }: Encoding): Composer {
  const library = shape ? CLASSIC : ATM2;
  const spell = spellingOf(format.opcodes);
  const { keyOffset } = format.midi;
  const nearestTick = (secondsPerTick: number): number =>
    library.tickSeconds(tempoOf(library, secondsPerTick));
  return {
    grids: ({ tempos, ticksPerQuarter }) =>
      tempos.every(({ secondsPerTick }) => Math.abs(nearestTick(secondsPerTick) / secondsPerTick - 1) < 1e-5)
        ? [ticksPerQuarter]
        : GRIDS,
    nearestTick,
    tracks: voices.map((name, channel) => ({
      name,
      keys: [channel === NOISE_CHANNEL ? 0 : keyOffset + 1, keyOffset + HIGHEST_NOTE],
      isNoise: channel === NOISE_CHANNEL,
      isBass: channel === library.bassChannel,
    })),
    polyphony: voices.length,
    controls: ['volume'],
    bendSteps: 1,
    bendRange: 0,
    programs: 0,
    write(score) {
      const writing = {
        library,
        spell,
        keyOffset,
        score,
        voices,
        fullLevel: library.fullVolume / loudestOf(score),
      };
      const used = new Set(score.parts.map(({ number }) => number));
      const channels = score.parts.flatMap((part, index) => channelOf(writing, part, index === 0));
      const silent = used.size < voices.length ? [label('Silent'), spell(library.stop)] : [];
      return [
        spell(
          '.channels',
          ...voices.map((_, channel) => (used.has(channel) ? `Channel${channel}` : 'Silent')),
        ),
        ...withSubroutines([...channels, ...silent], {
          call: (name) => spell('call', name),
          return: spell('return'),
          most: MOST_SUBROUTINES,
        }),
      ];
    },
  };
}
