import { clamp } from '../../../base/numbers';
import { withSubroutines } from '../../../kit/compose/factor';
import { label, type Spell, spellingOf } from '../../../kit/compose/spelling';
import { pieces, type Step, timeline } from '../../../kit/compose/timeline';
import type { Statement } from '../../../model/program';
import type { Composer, Control, Lose, Score } from '../../../model/score';
import {
  CHANNELS,
  fastestTempo,
  type Game,
  PITCH_TO_KEY,
  TICKS_PER_QUARTER,
  updateSeconds,
} from '../layout/games';
import { FULL_MODULATION, MUTE, vibratoPeak } from '../layout/laws';
import { banksOf, OWN_BANK, SoundMap } from '../layout/sounds';
import { commandsOfGame } from '../opcodes';
import type { Level } from '../opcodes/define';
import { COMPACT } from '../opcodes/operands';
import { VOICES } from '../synth/mixer';
import { allocate, type ChannelPlan } from './allocate';
import { layerScript } from './layer';
import { nearestSounds } from './nearest';

const CONTROLS: readonly Control[] = [
  'mainVolume',
  'volume',
  'expression',
  'pan',
  'bend',
  'modulation',
  'reverb',
];
/** The steps to an octave of `bend`, and of Zelda's `bendfine`, which reaches two semitones. */
const [BEND_STEPS, FINE_BEND_STEPS] = [127, 762];
const MUTED_VOLUME = 50;

/** A stretch of the song for which the sequence script starts every channel. */
interface Section {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

function sectionsOf({ loop, endTick }: Score): Section[] {
  const main = { name: '', start: loop?.startTick ?? 0, end: endTick };
  return main.start > 0 ? [{ name: 'Intro', start: 0, end: main.start }, main] : [main];
}

const within = <Timed extends { readonly tick: number }>(
  all: readonly Timed[],
  { start, end }: Section,
): Timed[] => all.filter(({ tick }) => tick >= start && tick < end);

/** Turns a tick's seconds into a tempo, and back. */
const reciprocal = (game: Game, value: number): number => (fastestTempo(game) * updateSeconds(game)) / value;
const tempoOf = (game: Game, secondsPerTick: number): number =>
  clamp(Math.round(reciprocal(game, secondsPerTick)), 1, Math.min(0xff, Math.floor(fastestTempo(game))));

class Writer {
  private readonly sequence: Spell;
  private readonly channel: Spell;
  private readonly layer: Spell;

  constructor(
    private readonly game: Game,
    private readonly score: Score,
    private readonly plans: readonly ChannelPlan[],
  ) {
    const spell = spellingOf(commandsOfGame(game).table);
    const at =
      (level: Level): Spell =>
      (mnemonic, ...operands) =>
        spell(`${level}.${mnemonic}`, ...operands);
    [this.sequence, this.channel, this.layer] = [at('sequence'), at('channel'), at('layer')];
  }

  write(muteFlags: number): Statement[] {
    const { layer, plans } = this;
    const sections = sectionsOf(this.score);
    const scripts = sections.flatMap((section) => plans.map((plan) => this.scriptsOf(plan, section)));
    const layers = withSubroutines(
      scripts.flatMap((each) => each.layers),
      { call: (name) => layer('call', name), return: layer('end') },
    );
    return [
      ...this.sequenceScript(sections, muteFlags),
      ...scripts.flatMap((each) => each.channel),
      ...layers,
    ];
  }

  private sequenceScript(sections: readonly Section[], muteFlags: number): Statement[] {
    const { sequence, game, score, plans } = this;
    const mask = plans.reduce((bits, { part }) => bits | (1 << part.number), 0);
    const steps = timeline(score, score.parts.slice(0, 1), { tempos: true });
    const statementOf = (step: Step): Statement | undefined => {
      if (step.type === 'tempo') return sequence('tempo', tempoOf(game, step.secondsPerTick));
      return step.type === 'change' && step.control === 'mainVolume'
        ? sequence('vol', this.level(step.value))
        : undefined;
    };
    // A song with no channel would not be known for what it is.
    const silence = plans.length === 0 ? [sequence('ldchan', 0, 'Silence')] : [];
    return [
      sequence('mutebhv', muteFlags),
      sequence('mutescale', MUTED_VOLUME),
      sequence('initchan', mask || 1),
      sequence('vol', 127),
      ...silence,
      ...sections.flatMap((section) => [
        ...(score.loop && section === sections.at(-1) ? [label('Loop')] : []),
        ...plans.map(({ part }) => sequence('ldchan', part.number, `Channel${part.number}${section.name}`)),
        ...this.timed(sequence, steps, section, statementOf),
      ]),
      score.loop ? sequence('jump', 'Loop') : sequence('freechan', mask),
      ...(score.loop ? [] : [sequence('end')]),
      ...(plans.length === 0 ? [label('Silence'), this.channel('end')] : []),
    ];
  }

  private scriptsOf(
    { part, layers }: ChannelPlan,
    section: Section,
  ): Record<'channel' | 'layers', Statement[]> {
    const { channel } = this;
    const name = `Channel${part.number}${section.name}`;
    const used = layers.map((notes) => within(notes, section)).filter(({ length }) => length > 0);
    return {
      channel: [
        label(name),
        channel('noshort'),
        ...used.map((_, number) => channel('ldlayer', number, `${name}_Layer${number}`)),
        ...this.timed(channel, timeline(this.score, [part], {}), section, (step) => this.setting(step)),
        channel('end'),
      ],
      layers: used.flatMap((notes, number) => [
        label(`${name}_Layer${number}`),
        ...layerScript(this.layer, notes, section.start),
      ]),
    };
  }

  /** What the steps of a section give, with the waits between them and up to its end. */
  private timed(
    spell: Spell,
    steps: readonly Step[],
    section: Section,
    statementOf: (step: Step) => Statement | undefined,
  ): Statement[] {
    let now = section.start;
    const waitUntil = (tick: number): Statement[] => {
      const waits = pieces(tick - now, COMPACT.max).map((ticks) => spell('delay', ticks));
      now = tick;
      return waits;
    };
    const statements = within(steps, section).flatMap((step) => {
      const statement = statementOf(step);
      return statement ? [...waitUntil(step.tick), statement] : [];
    });
    return [...statements, ...waitUntil(section.end)];
  }

  /** MIDI's levels count with their squares, as Zelda's do. Those of Super Mario 64 count as they are. */
  private level(value: number, full = 127): number {
    return Math.round(full * (value / 127) ** (this.game.isZelda ? 1 : 2));
  }

  private setting(step: Step): Statement | undefined {
    const { channel, game } = this;
    if (step.type === 'program') return channel('instr', step.program);
    if (step.type !== 'change') return undefined;
    const { control, value } = step;
    switch (control) {
      case 'volume':
        return channel('vol', this.level(value));
      case 'expression':
        return channel('volexp', this.level(value, 128));
      case 'pan':
      case 'reverb':
        return channel(control, value);
      case 'modulation':
        return channel('vibdepth', Math.round((FULL_MODULATION * value) / 127 / vibratoPeak(game, 1)));
      case 'bend': {
        const fine = Math.round(value * FINE_BEND_STEPS);
        return game.isZelda && Math.abs(fine) <= 127
          ? channel('bendfine', fine)
          : channel('bend', Math.round(value * BEND_STEPS));
      }
      default:
        return undefined;
    }
  }
}

export function composerOf(game: Game, bank: number): Composer {
  const sounds = new SoundMap(game, bank);
  // A loose song of Super Mario 64 keeps its bank in the bits of its mute flags that do nothing.
  const namesBank = !game.isZelda && banksOf(game).has(bank) && (bank & ~0x1f) === MUTE.softens;
  const countSilent = ({ parts }: Score, lose: Lose): void => {
    const silent = parts
      .flatMap(({ notes }) => notes)
      .filter(({ program, key }) => !sounds.soundOf(program, key - PITCH_TO_KEY));
    lose('The bank has no sound for #.', 'note', bank === OWN_BANK ? 0 : silent.length);
  };
  return {
    // A finer grid is written as a faster tempo, and a coarser one keeps a fast song within the limit.
    grids: () => [1, 2, 4, 0.5].map((times) => times * TICKS_PER_QUARTER),
    nearestTick: (secondsPerTick) => reciprocal(game, tempoOf(game, secondsPerTick)),
    tracks: CHANNELS,
    polyphony: VOICES,
    controls: CONTROLS,
    bendSteps: game.isZelda ? FINE_BEND_STEPS : BEND_STEPS,
    bendRange: 12,
    programs: 0x100,
    ...(bank !== OWN_BANK && nearestSounds(game, bank)),
    write(score, lose) {
      countSilent(score, lose);
      return new Writer(game, score, allocate(game, score, lose)).write(namesBank ? bank : MUTE.softens);
    },
  };
}
