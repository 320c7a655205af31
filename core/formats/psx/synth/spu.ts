import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import { type Bank, type Tone, tonesFor } from '../bank/vab';
import { bendSemitones, CENTRE, FULL } from '../layout/messages';
import type { Wave } from './adpcm';
import type { Channel } from './channel';
import { TOP } from './envelope';
import { Voice } from './voice';

const VOICES = 24;
/** The library tunes in these steps of a semitone. */
const TUNING_STEPS = 16;

/** What a voice is playing. */
interface Assignment {
  readonly serial: number;
  readonly channel: Channel;
  readonly program: number;
  readonly tone: Tone;
  readonly key: number;
  readonly velocity: number;
  isKeyDown: boolean;
}

class NoteVoice extends Voice {
  note: Assignment | undefined;
}

export const leftShare = (pan: number): number => (pan < CENTRE ? 1 : (FULL - pan) / (CENTRE - 1));
export const rightShare = (pan: number): number => (pan < CENTRE ? pan / (CENTRE - 1) : 1);

function clip(samples: Float32Array, start: number, end: number): void {
  for (let at = start; at < end; at++) if (Math.abs(samples[at]) > 1) samples[at] = Math.sign(samples[at]);
}

/** Whether the first is the better one to take for a new note: by priority, then released, then quieter or older. */
function isMoreExpendable(a: NoteVoice, b: NoteVoice): boolean {
  if (!a.note || !b.note) return false;
  const [isReleased, isOtherReleased] = [a, b].map(({ envelope }) => envelope.phase === 'release');
  const order =
    a.note.tone.priority - b.note.tone.priority ||
    Number(isOtherReleased) - Number(isReleased) ||
    (isReleased ? a.envelope.level - b.envelope.level : a.note.serial - b.note.serial);
  return order < 0;
}

/** The sound chip, and the part of the library that shares out its voices and works out their pitches and levels. */
export class Spu implements Synth {
  audibleTracks = ALL_TRACKS;
  private readonly voices = Array.from({ length: VOICES }, () => new NoteVoice());
  private readonly programVolumes: number[];
  private notesStarted = 0;

  /** `songVolume` is the game's, 0 to 127. */
  constructor(
    private readonly bank: Bank,
    private readonly waveOf: (sample: number) => Wave | undefined,
    private readonly songVolume: number,
  ) {
    this.programVolumes = bank.programs.map(({ volume }) => volume);
  }

  get sounding(): boolean {
    return this.voices.some((voice) => voice.sounding);
  }

  /** Returns the note's serial, for `noteOff`. */
  noteOn(channel: Channel, key: number, velocity: number): number {
    const serial = ++this.notesStarted;
    const { program } = channel;
    for (const tone of tonesFor(this.bank, program, key)) {
      const wave = this.waveOf(tone.sample);
      const voice = wave?.length ? this.voiceFor(tone) : undefined;
      if (!wave || !voice) continue;
      voice.note = { serial, channel, program, tone, key, velocity, isKeyDown: true };
      voice.start(wave, tone.adsr1, tone.adsr2);
      this.update(voice, voice.note);
    }
    return serial;
  }

  noteOff(serial: number): void {
    for (const { note, envelope } of this.voices) {
      if (note?.serial !== serial) continue;
      note.isKeyDown = false;
      if (!note.channel.damper) envelope.release();
    }
  }

  /** Brings a channel's voices in line with its controllers. */
  follow(channel: Channel): void {
    for (const voice of this.voices)
      if (voice.sounding && voice.note?.channel === channel) this.update(voice, voice.note);
  }

  setProgramVolume(program: number, volume: number): void {
    this.programVolumes[program] = volume;
    for (const voice of this.voices)
      if (voice.sounding && voice.note?.program === program) this.update(voice, voice.note);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    left.fill(0, start, start + count);
    right.fill(0, start, start + count);
    for (let index = 0; index < VOICES; index++) {
      const voice = this.voices[index];
      if (!voice.note || !voice.sounding) continue;
      if (hasTrack(this.audibleTracks, voice.note.channel.index)) voice.mix(left, right, start, count);
      else voice.skip(count);
    }
    clip(left, start, start + count);
    clip(right, start, start + count);
  }

  skip(count: number): void {
    for (const voice of this.voices) if (voice.sounding) voice.skip(count);
  }

  level(track: number): number {
    let level = 0;
    for (const { note, envelope, leftGain, rightGain } of this.voices) {
      if (note?.channel.index === track) level += (envelope.level / TOP) * Math.max(leftGain, rightGain);
    }
    return Math.min(1, level);
  }

  /** Undefined if every voice plays something of higher priority. */
  private voiceFor({ priority }: Tone): NoteVoice | undefined {
    const free = this.voices.find((voice) => !voice.sounding);
    if (free) return free;
    const victim = this.voices.reduce((best, voice) => (isMoreExpendable(voice, best) ? voice : best));
    return victim.note && victim.note.tone.priority > priority ? undefined : victim;
  }

  private update(voice: Voice, { channel, program, tone, key, velocity, isKeyDown }: Assignment): void {
    if (!isKeyDown && !channel.damper) voice.envelope.release();
    const detune = tone.fineTune / 128 + bendSemitones(channel.bend, tone.bendDown, tone.bendUp);
    voice.tune(key - tone.centreKey + Math.floor(detune * TUNING_STEPS) / TUNING_STEPS);
    const volumes =
      channel.volume * this.bank.volume * this.programVolumes[program] * tone.volume * this.songVolume;
    const volume = (velocity * volumes) / FULL ** 6;
    const programPan = this.bank.programs[program].pan;
    voice.leftGain = (volume * leftShare(tone.pan) * leftShare(programPan) * leftShare(channel.pan)) ** 2;
    voice.rightGain = (volume * rightShare(tone.pan) * rightShare(programPan) * rightShare(channel.pan)) ** 2;
  }
}
