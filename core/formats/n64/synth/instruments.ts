import { kept } from '../../../base/cache';
import { noteOn, SILENT_NOTE } from '../../../kit/instruments/note';
import type { Envelope, Instruments, Program, Sample, Zone } from '../../../model/instruments';
import { type BankFile, NO_STEERING } from '../../../model/song';
import { type BankSound, bankOf } from '../bank';
import {
  DRUM_KIT,
  EFFECTS,
  type Game,
  isUnpitchedInstrument,
  MIDDLE_C,
  PITCH_TO_KEY,
  SAMPLE_RATE,
  updateSeconds,
} from '../layout/games';
import { OWN_BANK } from '../layout/sounds';
import { Envelope as DriverEnvelope } from './envelope';
import { Mixer } from './mixer';
import { Orchestra } from './orchestra';
import type { Timbre } from './voice';

const HIGHEST_PITCH = 127 - PITCH_TO_KEY;
const CENTRE = 64;
/** Less than a step of 16-bit sound. */
const SILENT = 2 ** -15;
const FOLLOWED_SECONDS = 20;
const decibels = (ratio: number): number => 20 * Math.log10(ratio);

/** The driver's falls are straight in amplitude. These are as far down as they are, three quarters of the way. */
function envelopeOf(game: Game, { envelope: points, fall }: Timbre): Envelope & { readonly peak: number } {
  const seconds = updateSeconds(game);
  const envelope = new DriverEnvelope(game, points);
  const levels: number[] = [];
  while (envelope.state === 'ramping' && levels.length * seconds < FOLLOWED_SECONDS) {
    envelope.update();
    levels.push(envelope.amplitude);
  }
  const peak = Math.max(...levels, 1e-6);
  const last = levels[levels.length - 1];
  const peakAt = Math.max(
    0,
    levels.findIndex((level) => level >= 0.99 * peak),
  );
  const fallsAt = levels.findLastIndex((level) => level >= 0.9 * peak);
  const marker = last + (peak - last) / 4;
  const markerAt = levels.findLastIndex((level) => level > marker) + 1;
  const hasDecay = last < 0.9 * peak && fallsAt >= 0;
  return {
    peak,
    attack: (peakAt + 1) * seconds,
    hold: hasDecay ? (fallsAt - peakAt) * seconds : 0,
    decay: hasDecay ? decibels(peak / marker) / (Math.max(1, markerAt - fallsAt) * seconds) : 0,
    sustain: hasDecay ? decibels(peak / (last < SILENT ? 0 : last)) : 0,
    release: (decibels(4) * fall) / (0.75 * seconds),
  };
}

const panGains = (pan: number, gain: number): [number, number] => [
  gain * Math.cos((Math.PI / 2) * (pan / 127)),
  gain * Math.sin((Math.PI / 2) * (pan / 127)),
];

/** A sample of the game's ROM shows as the stand-in that plays in its place. */
export function instrumentsOf(game: Game, files: readonly BankFile[]): Instruments {
  const bank = bankOf(files);
  const orchestra = new Orchestra(game, { bank: files, steering: NO_STEERING }, OWN_BANK);
  const standIns = new Map<string, Sample>();
  const envelopes = new Map<string, ReturnType<typeof envelopeOf>>();

  const standIn = ({ length, loopStart, pcm }: Timbre, instrument: number, pitch: number): Sample => {
    const name = `Stand-in: ${orchestra.standInFor(instrument, pitch)?.name.toLowerCase() ?? 'none'}`;
    const key = `${name} ${length} ${instrument === DRUM_KIT || pitch}`;
    return kept(standIns, key, () => ({
      name,
      source: 'generated',
      rate: SAMPLE_RATE,
      length,
      loopStart,
      encoding: 'in the game’s ROM',
      size: 0,
      pcm,
    }));
  };

  const zoneOf = (
    instrument: number,
    sound: BankSound | undefined,
    lowest: number,
    highest: number,
  ): Zone[] => {
    const root = Math.max(lowest, Math.min(highest, MIDDLE_C));
    const timbre = sound && lowest <= highest ? orchestra.timbreOf(0, instrument, root, {}) : undefined;
    if (!sound || !timbre) return [];
    const { peak, ...envelope } = kept(envelopes, `${timbre.fall} ${timbre.envelope.join()}`, () =>
      envelopeOf(game, timbre),
    );
    const semitones = 12 * Math.log2(timbre.step);
    const isFixed = isUnpitchedInstrument(game, instrument);
    const whole = isFixed
      ? 0
      : Math.max(root + PITCH_TO_KEY - 127, Math.min(root + PITCH_TO_KEY, Math.round(semitones)));
    return [
      {
        lowestKey: lowest + PITCH_TO_KEY,
        highestKey: highest + PITCH_TO_KEY,
        sample: sound.sample ?? standIn(timbre, instrument, root),
        rootKey: root + PITCH_TO_KEY - whole,
        tuning: 100 * (semitones - whole),
        envelope,
        pan: sound.pan ?? CENTRE,
        // A drum's own pan counts only once the channel's "panweight" lets it.
        gains: panGains(CENTRE, peak * timbre.gain),
      },
    ];
  };

  const pitched = bank.instruments.map((instrument, program): Program => {
    const { lowest = 0, highest = 0, sounds = [] } = instrument ?? {};
    const starts = [0, lowest, Math.max(lowest, highest + 1), Infinity];
    const zones = sounds.flatMap((sound, at) =>
      zoneOf(program, sound, starts[at], Math.min(HIGHEST_PITCH, starts[at + 1] - 1)),
    );
    return { bank: 0, program, zones };
  });
  const kit = (program: number, name: string, sounds: readonly (BankSound | undefined)[]): Program => ({
    bank: 0,
    program,
    name,
    isDrumSet: true,
    zones: sounds.slice(0, HIGHEST_PITCH + 1).flatMap((sound, pitch) => zoneOf(program, sound, pitch, pitch)),
  });

  return {
    programs: [
      ...pitched,
      kit(EFFECTS, 'Sound effects', bank.effects),
      kit(DRUM_KIT, 'Drums', bank.drums),
    ].filter(({ zones }) => zones.length > 0),
    diagnostics: bank.diagnostics,
    play({ program }, key, velocity) {
      const mixer = new Mixer(game);
      const timbre = key < PITCH_TO_KEY ? undefined : orchestra.timbreOf(0, program, key - PITCH_TO_KEY, {});
      const voice = timbre && mixer.start(timbre, 0, 0);
      if (!voice) return SILENT_NOTE;
      voice.gain = (velocity / 127) ** 2;
      const step = (): number => {
        mixer.update();
        return SAMPLE_RATE * updateSeconds(game);
      };
      return noteOn(mixer, () => voice.envelope.release(timbre.fall, 0), step);
    },
  };
}
