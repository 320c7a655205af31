import { noteName, showMicrosecondsPerQuarter } from '../../../kit/listing/music-terms';
import type { Severity } from '../../../model/diagnostic';
import { hasTrack, type Listener, type Sequencer, type TrackState } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import { WHOLE_SONG } from '../../../model/trace';
import type { Bank } from '../bank/vab';
import { EventReader } from '../layout/event-reader';
import { CENTRE, CHANNELS, CONTROL, FOR_EVER, FULL, MARKER, STATUS } from '../layout/messages';
import { DEFAULT_TEMPO, resolutionOf, type SongHeader } from '../layout/structure';
import { type Survey, survey } from '../layout/survey';
import { type BendRanges, Channel } from '../synth/channel';
import type { Spu } from '../synth/spu';
import { SAMPLE_RATE } from '../synth/voice';
import { HeldNotes } from './held-notes';
import { Loop } from './loop';
import { Parameters } from './parameters';

/** The console steps about 60 times a second. A loop may run `commandsPerTick` events in that time. */
const FRAME_SAMPLES = SAMPLE_RATE / 60;

export interface Setup {
  readonly bytes: Uint8Array;
  readonly header: SongHeader;
  readonly followsLoops: boolean;
  /** Whether the game has asked for the whole song again and again. */
  readonly repeats: boolean;
  readonly bank?: Bank;
  readonly spu?: Spu;
}

/** Plays one song. Each step runs the events of one tick, and leaves the next event read but not yet run. */
export class PsxSequencer implements Sequencer {
  tick = 0;
  ended = false;
  private started = false;
  private nextTick = 0;
  /** When the event that the reader holds is due. */
  private eventTick = 0;
  /** Microseconds in a quarter note. */
  private tempo = DEFAULT_TEMPO;
  /** The time in samples, not rounded, so that rounding never adds up. */
  private samples = 0;
  private frame = { start: 0, events: 0 };
  /** A jump that is due. It keeps the loop end's running status, and if counted it waits out one more delta time. */
  private jump: { readonly status: number } | undefined;
  private readonly reader: EventReader;
  private readonly survey: Survey;
  private readonly channels: readonly Channel[];
  private readonly notes: HeldNotes;
  private readonly parameters: Parameters;
  private readonly loop = new Loop();
  /** The whole song's, if it repeats. */
  private readonly outerLoop = new Loop();
  private readonly programVolumes = new Map<number, number>();

  constructor(
    private readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    this.reader = new EventReader(setup.bytes, setup.header);
    this.survey = survey(setup.bytes, setup.header);
    const bendRanges = new Map<number, BendRanges>();
    this.channels = Array.from(
      { length: CHANNELS },
      (_, index) => new Channel(index, setup.bank, listener, bendRanges),
    );
    this.parameters = new Parameters(listener, setup.spu);
    this.notes = new HeldNotes(listener, setup.spu);
  }

  step(): number {
    if (!this.started) this.begin();
    this.tick = this.nextTick;
    this.notes.releaseDue(this.tick);
    while (!this.ended && this.eventTick === this.tick) this.runEvent();
    return this.ended ? SAMPLE_RATE : this.passTime();
  }

  trackStates(): TrackState[] {
    return this.usedChannels().map((channel) => ({
      track: channel.index,
      running: !this.ended,
      command: channel.lastCommand,
      fields: [
        ...channel.fields(),
        ['keys', this.notes.keysOf(channel.index).map(noteName).join(' ') || 'none'],
        ['loop', this.loop.state],
        ['tempo', showMicrosecondsPerQuarter(this.tempo)],
      ],
    }));
  }

  private usedChannels(): Channel[] {
    return this.channels.filter(({ index }) => hasTrack(this.survey.channels, index));
  }

  private get secondsPerTick(): number {
    return this.tempo / 1e6 / resolutionOf(this.setup.header);
  }

  /** Where the row of the reader's event starts: with its delta time, if that is a plain 0. */
  private get rowOffset(): number {
    return this.reader.hasWait ? this.reader.offset : this.reader.deltaOffset;
  }

  private begin(): void {
    this.started = true;
    this.setTempo(this.setup.header.tempo);
    for (const channel of this.usedChannels()) channel.announce();
    this.outerLoop.start(this.setup.header.eventsStart);
    if (this.setup.repeats) this.outerLoop.offerCount(FOR_EVER);
    this.readNext();
  }

  /** Returns the samples until the next step. */
  private passTime(): number {
    const endless =
      this.loop.passTime(this.tick, this.tempo) ?? this.outerLoop.passTime(this.tick, this.tempo);
    if (endless) this.listener.loop(endless.startTick, endless.endTick);
    this.nextTick = Math.min(this.eventTick, this.notes.nextTick);
    const before = Math.round(this.samples);
    this.samples += (this.nextTick - this.tick) * this.secondsPerTick * SAMPLE_RATE;
    if (this.samples >= this.frame.start + FRAME_SAMPLES) this.frame = { start: this.samples, events: 0 };
    return Math.round(this.samples) - before;
  }

  private readNext(): void {
    const { reader } = this;
    reader.next();
    if (reader.hasWait) this.listener.command(-1, reader.deltaOffset);
    this.eventTick = this.tick + reader.delta;
  }

  private runEvent(): void {
    const { reader } = this;
    if (this.jump) {
      this.jumpBack(this.jump.status);
    } else if (reader.fault) {
      this.stop(reader.fault.severity, reader.fault.message);
    } else {
      this.frame.events++;
      this.listener.command(reader.channel, this.rowOffset, WHOLE_SONG);
      if (reader.isLast) this.endOrRepeat();
      else if (reader.channel < 0) this.setTempo(reader.second);
      else this.runMessage(this.channels[reader.channel]);
      this.moveOn();
    }
  }

  private moveOn(): void {
    if (this.ended || (this.jump && this.loop.isEndless)) return;
    this.readNext();
    if (this.reader.deltaOffset === this.loop.body) this.loop.startTick = this.eventTick;
  }

  private runMessage(channel: Channel): void {
    const { type, first, second } = this.reader;
    channel.lastCommand = this.rowOffset;
    if (type === STATUS.noteOn && second > 0) {
      this.startNote(channel, first, second);
    } else if (type === STATUS.noteOn || type === STATUS.noteOff) {
      this.notes.releaseKey(channel, first);
    } else if (type === STATUS.program) {
      channel.set('program', first);
      this.showProgramVolumes();
    } else if (type === STATUS.bend) {
      channel.setBend(second);
      this.setup.spu?.followBend(channel);
    } else if (type === STATUS.control) {
      this.control(channel, first, second);
    }
  }

  private startNote(channel: Channel, key: number, velocity: number): void {
    const { offset } = this.reader;
    const length = this.survey.lengths.get(offset) ?? 0;
    channel.prepareFor(key);
    const handle = this.listener.noteOn(channel.index, key, velocity, { length });
    const serial = this.setup.spu?.noteOn(channel, key, velocity) ?? 0;
    this.notes.add(channel.index, key, { offset, endTick: this.tick + length, handle, serial });
  }

  private control(channel: Channel, controller: number, value: number): void {
    const { listener, parameters } = this;
    const { spu } = this.setup;
    switch (controller) {
      case CONTROL.volume:
        channel.set('volume', value);
        spu?.follow(channel, 'volume');
        break;
      case CONTROL.pan:
        channel.set('pan', value);
        spu?.follow(channel, 'pan');
        break;
      case CONTROL.programVolume:
        this.programVolumes.set(channel.program, value);
        spu?.setProgramVolume(channel.program, value);
        this.showProgramVolumes();
        break;
      case CONTROL.damper:
        channel.setDamper(value >= CENTRE);
        if (spu) spu.isDamperDown = channel.damper;
        break;
      case CONTROL.reset:
        channel.reset();
        if (spu) spu.isDamperDown = spu.effects.isEnabled = false;
        this.showProgramVolumes();
        break;
      case CONTROL.nrpnHigh:
        parameters.select(controller, value);
        this.marker(value);
        break;
      case CONTROL.nrpnLow:
        if (!this.loop.offerCount(value)) parameters.select(controller, value);
        break;
      case CONTROL.rpnLow:
      case CONTROL.rpnHigh:
        parameters.select(controller, value);
        break;
      case CONTROL.data:
        if (!this.loop.offerCount(value)) parameters.enter(channel, value);
        break;
      case CONTROL.bank:
        if (value > 0) listener.unexpressed('switches to another VAB bank');
        break;
      case CONTROL.portamento:
        if (value >= CENTRE) listener.unexpressed('portamento');
        break;
      case CONTROL.reverb:
        if (value > 0) listener.unexpressed('reverb depth');
        if (spu) spu.effects.depth = value;
        break;
    }
  }

  private marker(value: number): void {
    if (value === MARKER.mark) this.listener.unexpressed('marks for the game');
    else if (value === MARKER.loopStart) {
      this.loop.start(this.reader.position);
      this.listener.outcome?.({ type: 'reset' });
      this.listener.outcome?.({ type: 'loop' });
    } else if (value === MARKER.loopEnd) {
      if (this.setup.followsLoops && this.loop.repeats()) this.jump = { status: this.reader.status };
      this.listener.outcome?.({ type: this.jump ? 'repeat' : 'leave' });
    }
  }

  private jumpBack(status: number): void {
    this.jump = undefined;
    if (this.frame.events > LIMITS.commandsPerTick) {
      this.stop('error', 'This loop takes no time, or next to none, so the song is stopped.');
      return;
    }
    this.loop.jumpBack(this.tick);
    this.notes.strandFrom(this.loop.body);
    this.notes.releaseDue(this.tick);
    this.reader.jumpTo(this.loop.body, status);
  }

  private showProgramVolumes(): void {
    if (this.programVolumes.size === 0) return;
    for (const each of this.usedChannels())
      each.showProgramVolume(this.programVolumes.get(each.program) ?? FULL);
  }

  private setTempo(tempo: number): void {
    if (tempo > 0) this.tempo = tempo;
    this.listener.tempo(this.secondsPerTick);
  }

  private stop(severity: Severity, message: string): void {
    const offset = Math.max(0, Math.min(this.reader.offset, this.setup.header.eventsEnd - 1));
    this.listener.problem({ severity, offset, size: Math.min(1, this.setup.bytes.length), message });
    this.end();
  }

  /** The last tempo stays in force: the header's is not taken again. */
  private endOrRepeat(): void {
    const { outerLoop, tick } = this;
    if (!outerLoop.isEndless || tick === outerLoop.startTick || this.frame.events > LIMITS.commandsPerTick) {
      this.end();
      return;
    }
    this.listener.outcome?.({ type: 'repeat' });
    this.notes.releaseAll();
    outerLoop.jumpBack(tick);
    this.reader.position = outerLoop.body;
  }

  private end(): void {
    this.ended = true;
    this.notes.releaseAll();
    for (const channel of this.channels.filter(({ damper }) => damper)) channel.setDamper(false);
  }
}
