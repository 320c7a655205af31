import { copyClipped } from '../../../kit/dsp/clip';
import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import { type Bank, NOISE, type Tone, tonesFor } from '../bank/vab';
import { CENTRE, FULL, REVERB_MODE } from '../layout/messages';
import type { Wave } from './adpcm';
import type { Channel } from './channel';
import { TOP } from './envelope';
import { mixingLoop, VOICES } from './mixing-loop';
import { Noise } from './noise';
import { bendSteps, pitchOf, STEPS_PER_SEMITONE } from './pitch';
import { Reverb } from './reverb';
import { BLOCK } from './reverb/chip';
import { Voice } from './voice';

/** What the damper adds to a note's ADSR2. It makes the release four times as long. */
const DAMPER_RELEASE = 2;

/** What a voice is playing. */
interface Assignment {
  readonly serial: number;
  readonly track: number;
  readonly program: number;
  readonly tone: Tone;
  readonly key: number;
  readonly velocity: number;
  /** Whether it goes to the reverb. */
  readonly isSent: boolean;
  /** Its channel's at first, and then those of any channel on its program. */
  volume: number;
  pan: number;
}

class NoteVoice extends Voice {
  note: Assignment | undefined;
}

export const leftShare = (pan: number): number => (pan < CENTRE ? 1 : (FULL - pan) / (CENTRE - 1));
export const rightShare = (pan: number): number => (pan < CENTRE ? pan / (CENTRE - 1) : 1);

/** Whether the first is the better one to take for a new note: of lower priority, then quieter, then older. */
function isMoreExpendable(a: NoteVoice, b: NoteVoice): boolean {
  if (!a.note || !b.note) return false;
  const order =
    a.note.tone.priority - b.note.tone.priority ||
    a.envelope.level - b.envelope.level ||
    a.note.serial - b.note.serial;
  return order < 0;
}

function tune(voice: Voice, { key, tone }: Assignment, bend: number): void {
  voice.pitch = pitchOf(STEPS_PER_SEMITONE * (key - tone.centreKey) + tone.fineTune + bend);
}

/**
 * The sound chip, and the part of the library that shares out its voices and works out their pitches and levels.
 * The library finds voices by their program, and does not know which channel started them.
 */
export class Spu implements Synth {
  audibleTracks = ALL_TRACKS;
  /** There is one for all channels. */
  isDamperDown = false;
  private readonly voices = Array.from({ length: VOICES }, (_, number) => new NoteVoice(number));
  private readonly programVolumes: number[];
  /** The tones whose mode the song has changed. */
  private readonly modes = new Map<Tone, number>();
  private readonly noise = new Noise();
  private readonly noiseBlock = new Int16Array(BLOCK);
  private notesStarted = 0;

  /** `songVolume` is the game's, 0 to 127. */
  constructor(
    private readonly bank: Bank,
    private readonly waveOf: (sample: number) => Wave | undefined,
    private readonly songVolume: number,
    readonly effects = new Reverb(),
  ) {
    this.programVolumes = bank.programs.map(({ volume }) => volume);
  }

  get sounding(): boolean {
    return this.effects.isRinging || this.voices.some((voice) => voice.sounding);
  }

  /** Returns the note's serial, for `releaseNote`. It starts unbent, wherever its channel's bend stands. */
  noteOn({ index: track, program, volume, pan }: Channel, key: number, velocity: number): number {
    const serial = ++this.notesStarted;
    for (const tone of tonesFor(this.bank, program, key)) {
      const wave = this.waveOf(tone.sample);
      const voice = wave?.length ? this.voiceFor(tone) : undefined;
      if (!wave || !voice) continue;
      const isSent = ((this.modes.get(tone) ?? tone.mode) & REVERB_MODE) !== 0;
      voice.note = { serial, track, program, tone, key, velocity, isSent, volume, pan };
      voice.start(wave, tone.adsr1, (tone.adsr2 + (this.isDamperDown ? DAMPER_RELEASE : 0)) & 0xffff);
      if (tone.sample === NOISE) this.noise.setClock((key - tone.centreKey) & 63);
      tune(voice, voice.note, 0);
      this.setGains(voice, voice.note);
    }
    return serial;
  }

  noteOff({ program }: Channel, key: number): void {
    this.onProgram(program, (voice, note) => {
      if (note.key === key) voice.envelope.release();
    });
  }

  releaseNote(serial: number): void {
    for (const { note, envelope } of this.voices) if (note?.serial === serial) envelope.release();
  }

  releaseAll(): void {
    for (const { envelope } of this.voices) envelope.release();
  }

  followBend(channel: Channel): void {
    this.onProgram(channel.program, (voice, note) => {
      const { bendDown, bendUp } = channel.rangesOf(note.tone);
      tune(voice, note, bendSteps(channel.bend, bendDown, bendUp));
    });
  }

  follow(channel: Channel, controller: 'volume' | 'pan'): void {
    this.onProgram(channel.program, (voice, note) => {
      note[controller] = channel[controller];
      this.setGains(voice, note);
    });
  }

  setProgramVolume(program: number, volume: number): void {
    this.programVolumes[program] = volume;
    this.onProgram(program, (voice, note) => this.setGains(voice, note));
  }

  /** For later notes. With no `index` it is for all the program's tones. */
  setToneMode(program: number, index: number | undefined, mode: number): void {
    this.bank.programs[program].tones.forEach((tone, at) => {
      if (at === (index ?? at)) this.modes.set(tone, mode);
    });
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const sums = mixingLoop();
    for (let done = 0; done < count; done += BLOCK) {
      const run = Math.min(BLOCK, count - done);
      sums.left.fill(0, 0, run);
      sums.right.fill(0, 0, run);
      this.runNoise(run);
      // A voice that is sent is heard dry as well, so the sum of those is both the reverb's input and a start on the mix.
      this.effects.addTo(sums.left, sums.right, run, this.addVoices(true, run));
      this.addVoices(false, run);
      copyClipped(sums.left, left, start + done, run, 1);
      copyClipped(sums.right, right, start + done, run, 1);
    }
  }

  skip(count: number): void {
    for (const voice of this.voices) if (voice.sounding) voice.skip(count);
    this.noise.skip(count);
    this.effects.empty();
  }

  level(track: number): number {
    let level = 0;
    for (const { note, envelope, leftGain, rightGain } of this.voices) {
      if (note?.track === track) level += (envelope.level / TOP) * Math.max(leftGain, rightGain);
    }
    return Math.min(1, level);
  }

  private runNoise(count: number): void {
    let isHeard = false;
    for (const voice of this.voices) isHeard ||= voice.note?.tone.sample === NOISE && voice.sounding;
    if (isHeard) this.noise.fill(this.noiseBlock, count);
    else this.noise.skip(count);
  }

  /** Moves on the voices that are sent, or the others. Returns whether any was heard. */
  private addVoices(isSent: boolean, count: number): boolean {
    let isHeard = false;
    for (let index = 0; index < VOICES; index++) {
      const voice = this.voices[index];
      const { note } = voice;
      if (note?.isSent !== isSent || !voice.sounding) continue;
      const isAudible = hasTrack(this.audibleTracks, note.track);
      if (!isAudible) voice.skip(count);
      else if (note.tone.sample === NOISE) voice.mixNoise(this.noiseBlock, count);
      else voice.mix(count);
      isHeard ||= isAudible;
    }
    return isHeard;
  }

  private onProgram(program: number, act: (voice: Voice, note: Assignment) => void): void {
    for (const voice of this.voices)
      if (voice.sounding && voice.note?.program === program) act(voice, voice.note);
  }

  /** Undefined if every voice plays something of higher priority. */
  private voiceFor({ priority }: Tone): NoteVoice | undefined {
    const free = this.voices.find((voice) => !voice.sounding);
    if (free) return free;
    const victim = this.voices.reduce((best, voice) => (isMoreExpendable(voice, best) ? voice : best));
    return victim.note && victim.note.tone.priority > priority ? undefined : victim;
  }

  private setGains(voice: Voice, { program, tone, velocity, volume, pan }: Assignment): void {
    const volumes = volume * this.bank.volume * this.programVolumes[program] * tone.volume * this.songVolume;
    const level = (velocity * volumes) / FULL ** 6;
    const programPan = this.bank.programs[program].pan;
    voice.leftGain = (level * leftShare(tone.pan) * leftShare(programPan) * leftShare(pan)) ** 2;
    voice.rightGain = (level * rightShare(tone.pan) * rightShare(programPan) * rightShare(pan)) ** 2;
  }
}
