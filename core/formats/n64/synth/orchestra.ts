// What each note sounds like: the song's own sample where it has one, and a stand-in for the rest.
import { remembered } from '../../../base/cache';
import { LONGEST_STEP } from '../../../kit/dsp/buses';
import { midiKey } from '../../../kit/dsp/midi-units';
import { DRUMS, isUnpitched, standInIdFor } from '../../../kit/standin/catalogue';
import { standInInstrument } from '../../../kit/standin/instruments';
import { kitKeyFor } from '../../../kit/standin/kit-keys';
import type { Zone } from '../../../kit/standin/zone';
import type { GeneralMidiSound } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { type Bank, bankOf, type BankSound } from '../bank';
import type { EnvelopePoints } from '../bank/envelope';
import {
  EFFECTS,
  FIRST_WAVE,
  type Game,
  isUnpitchedInstrument,
  MIDDLE_C,
  PITCH_TO_KEY,
  SAMPLE_RATE,
  updateSeconds,
} from '../layout/games';
import { defaultReleaseRate, ENVELOPE, ENVELOPE_RATE, FULL_LEVEL, releaseFall } from '../layout/laws';
import { type NamedSound, OWN_BANK, SoundMap } from '../layout/sounds';
import { defaultEnvelope } from './envelope';
import type { Timbre } from './voice';

/** What the song has put in place of an instrument's own. */
export interface Overrides {
  readonly envelope?: EnvelopePoints;
  readonly releaseRate?: number;
}

/** Just under 128 kHz. */
const FASTEST_STEP = 3.99996;
/** From here up, the driver's table of pitches starts again from below. */
const FIRST_WRAPPED_PITCH = 117;
/** Brings songs on the stand-ins near the level of those that have their own samples. */
const STAND_IN_GAIN = 1.5;
/** A stand-in's release falls evenly in dB, and a straight fall that sounds as long takes this share of its time. */
const STRAIGHT_RELEASE = 0.4;
/** For a sample of the ROM that does not loop, and so is no held sound whatever its number suggests. */
const STRUCK: NamedSound = { name: 'Marimba', program: 12, shift: 0 };
const DECAY_STEP_DB = 6;
const SILENT_DB = 60;

/** A stand-in's envelope as the driver's points. In both drivers a level counts with its square. */
const pointsOf = remembered(({ attack, decay, sustain }: Zone): EnvelopePoints => {
  const timeOf = (seconds: number): number =>
    Math.min(FULL_LEVEL, Math.max(1, Math.round(seconds * ENVELOPE_RATE)));
  const points = [timeOf(attack), FULL_LEVEL];
  for (let fallen = DECAY_STEP_DB; fallen <= SILENT_DB; fallen += DECAY_STEP_DB) {
    const amplitude = Math.max(sustain, 10 ** (-fallen / 20));
    points.push(timeOf((decay * DECAY_STEP_DB) / SILENT_DB), FULL_LEVEL * Math.sqrt(amplitude));
    if (amplitude === sustain) return [...points, ENVELOPE.hang, 0];
  }
  return [...points, ENVELOPE.disable, 0];
});

/** The samples of a bank's sound that go by for each sample of the mix. */
export function stepOf(game: Game, { tuning }: BankSound, instrument: number, pitch: number): number {
  const wrapped = pitch >= FIRST_WRAPPED_PITCH ? pitch - 128 : pitch;
  return isUnpitchedInstrument(game, instrument) ? tuning : tuning * 2 ** ((wrapped - MIDDLE_C) / 12);
}

function ownTimbre(
  game: Game,
  sound: BankSound,
  instrument: number,
  pitch: number,
  overrides: Overrides,
): Timbre | undefined {
  const { sample, shape } = sound;
  if (!sample) return undefined;
  return {
    length: sample.length,
    loopStart: sample.loopStart,
    pcm: () => sample.pcm(),
    step: stepOf(game, sound, instrument, pitch),
    fastestStep: FASTEST_STEP,
    gain: 1,
    envelope: overrides.envelope ?? shape?.envelope ?? defaultEnvelope(game),
    fall: releaseFall(game, overrides.releaseRate ?? shape?.releaseRate ?? defaultReleaseRate(game)),
  };
}

export class Orchestra {
  readonly bank: Bank | undefined;
  readonly sounds: SoundMap;
  private readonly chosen: Readonly<Partial<Record<number, string>>>;

  constructor(
    private readonly game: Game,
    { bank, steering }: Pick<Song, 'bank' | 'steering'>,
    bankNumber: number,
  ) {
    this.bank = bank.length > 0 ? bankOf(bank) : undefined;
    this.sounds = new SoundMap(game, this.bank ? OWN_BANK : bankNumber);
    this.chosen = steering.standIns;
  }

  /** How General MIDI would play a note. Undefined with the song's own bank, whose numbers stand for themselves. */
  generalMidi(instrument: number, pitch: number): GeneralMidiSound | undefined {
    if (this.bank) return undefined;
    const sound = this.sounds.soundOf(instrument, pitch);
    const key = pitch + PITCH_TO_KEY + (sound?.shift ?? 0);
    if (sound?.drumKey !== undefined) return { program: 'drums', key: sound.drumKey, name: sound.name };
    return { program: sound?.program ?? 'silent', key, name: sound?.name };
  }

  /** Whether the bank has something for a note, as far as is known. */
  has(instrument: number, pitch: number): boolean {
    return (
      (this.bank && instrument < FIRST_WAVE ? this.bank : this.sounds).soundOf(instrument, pitch) !==
      undefined
    );
  }

  /** What plays where the song brings no sample. */
  standInFor(instrument: number, pitch: number): NamedSound | undefined {
    const guess = this.sounds.soundOf(instrument, pitch);
    const isStruck = instrument < EFFECTS && this.bank?.soundOf(instrument, pitch)?.loops === false;
    return isStruck ? STRUCK : guess;
  }

  /** Undefined if the note is silent. */
  timbreOf(track: number, instrument: number, pitch: number, overrides: Overrides): Timbre | undefined {
    const { game, bank } = this;
    const chosen = this.chosen[track];
    const own = instrument < FIRST_WAVE ? bank?.soundOf(instrument, pitch) : undefined;
    if (chosen === undefined && own?.sample) return ownTimbre(game, own, instrument, pitch, overrides);
    if (chosen === undefined && !this.has(instrument, pitch)) return undefined;
    const zone = this.standInZone(chosen, this.standInFor(instrument, pitch), pitch);
    return zone && this.standInTimbre(zone, instrument >= FIRST_WAVE, overrides);
  }

  private standInZone(
    chosen: string | undefined,
    sound: NamedSound | undefined,
    pitch: number,
  ): Zone | undefined {
    const key = midiKey({ keyOffset: PITCH_TO_KEY }, pitch + (sound?.shift ?? 0));
    if (chosen !== undefined) {
      if (!isUnpitched(chosen)) return standInInstrument(chosen).zones[key];
      return standInInstrument(DRUMS).zones[
        kitKeyFor(chosen, chosen === DRUMS ? (sound?.drumKey ?? key) : key)
      ];
    }
    if (sound?.drumKey !== undefined) return standInInstrument(DRUMS).zones[kitKeyFor(DRUMS, sound.drumKey)];
    return sound && standInInstrument(sound.standIn ?? standInIdFor(sound.program ?? 0)).zones[key];
  }

  private standInTimbre(zone: Zone, isWave: boolean, { envelope, releaseRate }: Overrides): Timbre {
    const { game } = this;
    const rate = releaseRate ?? (isWave ? defaultReleaseRate(game) : undefined);
    const ownFall =
      zone.loopStart === undefined ? 0 : updateSeconds(game) / (STRAIGHT_RELEASE * zone.release);
    return {
      length: zone.length,
      loopStart: zone.loopStart,
      pcm: () => zone.pcm,
      step: zone.sampleRate / SAMPLE_RATE,
      fastestStep: LONGEST_STEP,
      gain: STAND_IN_GAIN,
      envelope: envelope ?? (isWave ? defaultEnvelope(game) : pointsOf(zone)),
      fall: rate === undefined ? ownFall : releaseFall(game, rate),
    };
  }
}
