import { label, spellingOf } from '../../kit/compose/spelling';
import { pieces, timeline } from '../../kit/compose/timeline';
import { MIDI_MAX, midiLevel } from '../../kit/dsp/midi-units';
import type { MidiMapping } from '../../model/format';
import type { Statement } from '../../model/program';
import type { Composer, Lose, Part, Score } from '../../model/score';
import { builtInProgramLike, GENERAL_MIDI_KIT } from './layout/programs';
import { BEND_CENTRE } from './layout/settings';
import { FOR_EVER, OPCODES } from './opcodes';

const spell = spellingOf(OPCODES);
/** With more tracks sounding at once, a Leapster has been heard to play only five. */
const VOICES = 5;
const LONGEST_DURATION = 0x7fff;
/** 255 means the centre. */
const HIGHEST_BEND = 254;

/** By MIDI velocity: the volume that is nearest to it. */
function volumesFor(mapping: MidiMapping): number[] {
  const levels = Array.from({ length: MIDI_MAX + 1 }, (_, volume) => midiLevel(mapping, 'velocity', volume));
  return levels.map((_, wanted) => {
    const errors = levels.map((level) => Math.abs(level - wanted));
    return errors.indexOf(Math.min(...errors));
  });
}

/** Time passes only in a note, a bend or a rest, so each is written once it is known how long it lasts. */
class TrackWriter {
  readonly statements: Statement[] = [];
  isSounding = false;
  bend = BEND_CENTRE;
  private ticks = 0;
  private pending: [mnemonic: string, ...operands: number[]] | undefined;

  wait(ticks: number): void {
    this.ticks += ticks;
  }

  /** Starts a command that lasts until the next. */
  begin(mnemonic: string, ...operands: number[]): void {
    // What would take no time need not be written, unless it starts a note.
    if (this.ticks === 0 && this.pending?.[0] !== 'note') this.pending = undefined;
    this.add();
    this.pending = [mnemonic, ...operands];
  }

  add(...statements: Statement[]): void {
    const durations = pieces(this.ticks, LONGEST_DURATION);
    if (this.pending) this.statements.push(spell(...this.pending, durations.shift() ?? 0));
    for (const ticks of durations)
      this.statements.push(this.isSounding ? spell('bend', this.bend, ticks) : spell('rest', ticks));
    this.statements.push(...statements);
    this.pending = undefined;
    this.ticks = 0;
  }
}

function trackOf(score: Score, part: Part, volumes: readonly number[], lose: Lose): Statement[] {
  const track = new TrackWriter();
  const starts = new Set(part.notes.map(({ tick }) => tick));
  let partVolume = MIDI_MAX;
  let written = NaN;
  for (const step of timeline(score, [part], { offs: true })) {
    track.wait(step.wait);
    if (step.type === 'note') {
      const volume = volumes[Math.round((step.note.velocity * partVolume) / MIDI_MAX)];
      if (volume !== written) track.add(spell('volume', (written = volume)));
      track.begin('note', step.note.key);
      track.isSounding = true;
      // A note clears the bend.
      if (track.bend !== BEND_CENTRE) track.begin('bend', track.bend);
    } else if (step.type === 'off') {
      if (starts.has(step.tick)) track.add();
      else track.begin('rest');
      track.isSounding = false;
    } else if (step.type === 'program') {
      track.add(spell(step.program > MIDI_MAX ? 'cartprogram' : 'program', step.program & MIDI_MAX));
    } else if (step.type === 'change' && step.control === 'bend') {
      const bend = Math.min(HIGHEST_BEND, BEND_CENTRE + step.value * BEND_CENTRE);
      if (track.isSounding) track.begin('bend', bend);
      track.bend = bend;
    } else if (step.type === 'change') {
      partVolume = step.value;
      if (track.isSounding)
        lose(
          'Delayed # until the next note, since a note cannot change its volume while it sounds.',
          'volume change',
        );
    } else if (step.type === 'loopStart') {
      track.add(spell('loop', FOR_EVER));
      written = NaN;
    } else track.add(...(step.type === 'loopEnd' ? [spell('loopend')] : []), spell('end'));
  }
  return track.statements;
}

export function composerFor(
  mapping: MidiMapping,
  { tickMilliseconds, bendRange }: Readonly<Record<string, number>>,
): Composer {
  const volumes = volumesFor(mapping);
  const tickSeconds = tickMilliseconds / 1000;
  return {
    // There is no tempo, so this is the grid only if the song has one that fits it.
    grids: ({ tempos, ticksPerQuarter }) => [(tempos[0].secondsPerTick * ticksPerQuarter) / tickSeconds],
    nearestTick: () => tickSeconds,
    tracks: Array.from({ length: VOICES }, (_, index) => ({ name: `Track ${index}`, keys: [1, MIDI_MAX] })),
    polyphony: VOICES,
    controls: ['volume', 'bend'],
    bendSteps: BEND_CENTRE,
    bendRange,
    programs: 256,
    drumProgram: GENERAL_MIDI_KIT,
    programLike: builtInProgramLike,
    write(score, lose) {
      // A track's number is its place in the header, so those before the last are there even if they are empty.
      const parts = Array.from({ length: (score.parts.at(-1)?.number ?? 0) + 1 }, (_, number) => ({
        number,
        part: score.parts.find((part) => part.number === number),
      }));
      return [
        ...parts.map(({ number }) => spell('.track', `Track${number}`)),
        ...parts.flatMap(({ number, part }) => [
          label(`Track${number}`),
          ...(part ? trackOf(score, part, volumes, lose) : [spell('end')]),
        ]),
      ];
    },
  };
}
