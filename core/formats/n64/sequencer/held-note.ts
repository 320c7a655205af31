import { VIBRATO_CYCLE, vibratoSemitones } from '../layout/laws';
import type { Voice } from '../synth/voice';
import type { ChannelSound, Ramp } from './channel-sound';
import type { Machine } from './machine';

/** A portamento. Its ends are in semitones from the note's pitch. */
export interface Glide {
  readonly from: number;
  readonly to: number;
  readonly updates: number;
}

export interface NoteStart {
  /** The listener's. */
  readonly handle: number;
  readonly pitch: number;
  /** Of its velocity. */
  readonly gain: number;
  readonly pan: number;
  /** Semitones. */
  readonly detune: number;
  readonly glide: Glide | undefined;
}

function valueAt({ from, to, updates }: Ramp, age: number): number {
  return age < updates ? from + ((to - from) * age) / updates : to;
}

/** A layer's note until its release. It follows its channel in every update. */
export class HeldNote {
  /** Updates since its attack, and since it last changed pitch by legato. */
  private age = 0;
  private glideAge = 0;
  private vibratoPhase = 0;
  private toldSemitones = 0;
  /** The pitch that its voice started on. */
  private readonly firstPitch: number;

  /** `source` tells what it plays: a legato note can take over only from one with the same. */
  constructor(
    private readonly machine: Machine,
    private readonly channel: ChannelSound,
    private note: NoteStart,
    readonly source: unknown,
    private readonly voice: Voice | undefined,
  ) {
    this.firstPitch = note.pitch;
  }

  get handle(): number {
    return this.note.handle;
  }

  /** Goes on as another note, without a new attack. */
  continueAs(note: NoteStart): void {
    this.note = note;
    this.glideAge = this.toldSemitones = 0;
  }

  release(): void {
    this.machine.listener.noteOff(this.note.handle);
    this.voice?.envelope.release(this.voice.timbre.fall, this.channel.sustain);
  }

  update(isTick: boolean): void {
    const { machine, channel, note, voice } = this;
    const slide = note.detune + this.glideSemitones();
    const hearsVibrato = machine.listener.hearsVibrato === true;
    const vibrato = voice || hearsVibrato ? this.nextVibrato() : 0;
    const told = hearsVibrato ? slide + vibrato : slide;
    if (told !== this.toldSemitones && (isTick || hearsVibrato)) {
      machine.listener.notePitch(note.handle, (this.toldSemitones = told));
    }
    if (!voice) return;
    voice.semitones = note.pitch - this.firstPitch + slide + vibrato + channel.bend;
    voice.gain = note.gain * channel.amplitude;
    voice.pan = channel.panWith(note.pan);
  }

  private glideSemitones(): number {
    const { glide } = this.note;
    if (!glide) return 0;
    if (++this.glideAge >= glide.updates) return glide.to;
    const [from, to] = [2 ** (glide.from / 12), 2 ** (glide.to / 12)];
    return 12 * Math.log2(from + (to - from) * (2 ** (this.glideAge / glide.updates) - 1));
  }

  private nextVibrato(): number {
    const { vibratoDelay, vibratoDepth, vibratoRate } = this.channel;
    const age = this.age++ - vibratoDelay;
    const depth = age < 0 ? 0 : valueAt(vibratoDepth, age);
    if (depth === 0) return 0;
    this.vibratoPhase = (this.vibratoPhase + valueAt(vibratoRate, age) / VIBRATO_CYCLE) % 1;
    return vibratoSemitones(this.machine.game, depth, this.vibratoPhase);
  }
}
