import { toS8 } from '../../../base/bytes';
import { hexOffset, signed } from '../../../base/numbers';
import { noteName } from '../../../kit/listing/music-terms';
import type { TrackState } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import { NOISE_CHANNEL } from '../layout/encoding';
import { missingTrackMessage } from '../layout/header';
import type { Oscillator } from '../synth/chip';
import { Effects } from './effects';
import type { Machine } from './machine';
import { NoteTracker } from './note-tracker';

interface Frame {
  readonly position: number;
  readonly repeats: number;
  readonly currentTrack: number;
}

/** One channel, as far as all the encodings run it alike. */
export abstract class Channel {
  stopped = false;
  /** It met an error, and stays stopped when the song restarts. */
  failed = false;
  /** Whether it has gone back without a call to return from in this tick, as an endless loop does. */
  jumped = false;
  /** The track to start with when the song restarts. */
  restartTrack = 0;
  protected position = 0;
  protected wait = 0;
  protected currentTrack = 0;
  protected repeats = 0;
  protected readonly stack: Frame[] = [];
  protected note = 0;
  protected transpose = 0;
  protected savedVolume = 0;
  protected lastCommand = -1;
  protected readonly effects = new Effects();
  protected readonly oscillator: Oscillator;
  protected readonly notes: NoteTracker;
  protected readonly isNoise: boolean;
  private commandsLeft = 0;

  /** `track` is its number in events; a sound effect is track 0 whichever `voice` it plays on. */
  constructor(
    protected readonly machine: Machine,
    readonly track: number,
    readonly voice: number,
  ) {
    this.isNoise = voice === NOISE_CHANNEL;
    this.oscillator = machine.chip.oscillators[voice];
    this.oscillator.track = track;
    this.notes = new NoteTracker(machine.listener, track, machine.tuning, this.isNoise);
  }

  protected abstract runEffects(): void;
  /** Runs the command that starts with this byte. The position is just past the byte. */
  protected abstract execute(byte: number): void;

  start(): void {
    const { header } = this.machine;
    if (header.fault) this.fail(header.fault);
    else if (header.shape.table) this.goTo(header.entries[this.track]);
    else this.position = header.size;
  }

  restart(): void {
    if (this.failed) return;
    this.stopped = false;
    this.wait = 0;
    this.goTo(this.restartTrack);
  }

  beginTick(): void {
    this.commandsLeft = LIMITS.commandsPerTick;
    this.jumped = false;
    this.notes.beginTick();
  }

  runTick(): void {
    if (this.failed) return;
    this.runEffects();
    while (!this.stopped && this.wait === 0) this.runCommand();
    if (!this.stopped) this.wait--;
    this.notes.settle(this.oscillator.volume, this.oscillator.increment, this.lastCommand);
  }

  stop(): void {
    this.stopped = true;
    this.oscillator.volume = 0;
    this.notes.release();
  }

  /** All that decides which commands it will run, and when. */
  flowState(): string {
    const frames = this.stack.map((frame) => `${frame.position}.${frame.repeats}.${frame.currentTrack}`);
    const { position, wait, stopped, currentTrack, repeats, restartTrack } = this;
    return [position, wait, stopped, currentTrack, repeats, restartTrack, ...frames].join();
  }

  /** What decides how those commands will sound, apart from the phases of running effects. */
  soundState(): string {
    return [this.transpose, this.steadyVolume(), ...this.effects.settings()].join();
  }

  /** A hash of what is heard of it in this tick, by the same standard. */
  signature(): number {
    const { arpeggio, lfo, glissando } = this.effects;
    const heard = (this.notes.struckKey << 8) | this.steadyVolume();
    if (this.oscillator.volume === 0 && lfo.depth === 0) return heard;
    const running = (arpeggio.on ? arpeggio.intervals << 16 : 0) ^ (lfo.depth << 8) ^ glissando.mode;
    const heldNote = this.isNoise ? 0 : this.note << 24;
    return heard ^ Math.imul(running ^ heldNote, 0x9e3779b1);
  }

  state(): TrackState {
    const { noun } = this.machine.encoding.fields;
    const calls = [...this.stack.slice(1), { currentTrack: this.currentTrack, repeats: this.repeats }].map(
      ({ currentTrack, repeats }) => `${noun} ${currentTrack}${repeats > 0 ? ` (${repeats} more)` : ''}`,
    );
    const key = this.soundingNote();
    const fields: TrackState['fields'] = [
      ['note', key === 0 || this.stopped ? 'none' : noteName(key + this.machine.tuning.keyOffset)],
      ['volume', String(this.oscillator.volume)],
      ...this.effects.fields(),
      ...this.ownFields(),
      ['transpose', signed(this.transpose)],
      ['calls', this.stack.length > 0 ? calls.join(' > ') : 'none'],
      ['wait', String(this.wait)],
      ['tempo', String(this.machine.tempo)],
    ];
    return { track: this.track, running: !this.stopped, command: this.lastCommand, fields };
  }

  protected soundingNote(): number {
    return this.note;
  }

  protected ownFields(): TrackState['fields'] {
    return [];
  }

  /** Takes the next byte. Past the end it gives 0, and the channel fails once the command has run. */
  protected operand(): number {
    return this.machine.bytes.at(this.position++) ?? 0;
  }

  protected signedOperand(): number {
    return toS8(this.operand());
  }

  protected setVolume(volume: number): void {
    this.oscillator.volume = this.savedVolume = volume;
    this.notes.volumeSetAt(this.lastCommand);
  }

  protected setTempo(tempo: number): void {
    this.machine.tempo = tempo & 0xff;
    this.machine.tempoCommand = this.lastCommand;
  }

  /** Tells the listener of a note command. A key of 0 ends the note, except on the noise channel. */
  protected announceNote(byte: number, key: number): void {
    if (byte !== 0) this.notes.strike(key);
    else if (!this.isNoise) this.notes.release();
  }

  protected goTo(track: number): void {
    const { header, encoding, bytes } = this.machine;
    const { noun } = encoding.fields;
    const start = header.starts.at(track);
    if (start === undefined) this.fail(missingTrackMessage(header, noun, track));
    else if (start < bytes.length) this.position = start;
    else this.fail(`The channel stops: ${noun} ${track} starts at ${hexOffset(start)}, outside the file.`);
  }

  /** Calls a track that is not the running one. */
  protected enter(track: number, repeats: number): void {
    this.stack.push({ position: this.position, repeats: this.repeats, currentTrack: this.currentTrack });
    this.currentTrack = track;
    this.repeats = repeats;
    this.goTo(track);
    this.machine.listener.outcome?.({ type: 'call', to: this.position, plays: repeats + 1 });
  }

  /** Repeats the running track or goes back to its caller. Returns false if there is neither to do. */
  protected leave(): boolean {
    if (this.repeats > 0) {
      this.repeats--;
      this.goTo(this.currentTrack);
      this.machine.listener.outcome?.({ type: 'repeat' });
      return true;
    }
    const frame = this.stack.pop();
    if (!frame) return false;
    this.machine.listener.outcome?.({ type: 'leave' });
    this.position = frame.position;
    this.repeats = frame.repeats;
    this.currentTrack = frame.currentTrack;
    return true;
  }

  protected fail(message: string): void {
    const { machine } = this;
    const entryField = machine.header.fault ? undefined : machine.header.fields.at(-1);
    const offset = this.lastCommand >= 0 ? this.lastCommand : (entryField?.offset ?? 0);
    machine.report('error', offset, message, this.track);
    this.failed = true;
    this.stop();
  }

  /** Under an LFO the volume need not repeat with the music. */
  private steadyVolume(): number {
    return this.effects.lfo.depth === 0 ? this.oscillator.volume : 0;
  }

  private runCommand(): void {
    const { bytes, listener } = this.machine;
    if (this.position >= bytes.length) {
      this.fail('The channel runs off the end of the data, and stops.');
    } else if (this.commandsLeft-- === 0) {
      this.fail(
        `The channel stops after ${LIMITS.commandsPerTick} commands without a wait. An Arduboy would hang.`,
      );
    } else {
      this.lastCommand = this.position;
      listener.command(this.track, this.position);
      this.execute(this.operand());
    }
  }
}
