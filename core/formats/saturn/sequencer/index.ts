import { hexOffset } from '../../../base/numbers';
import type { Severity } from '../../../model/diagnostic';
import type { Listener, Sequencer, TrackState } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { Song } from '../../../model/song';
import { WHOLE_SONG } from '../../../model/trace';
import { SAMPLE_RATE } from '../layout/settings';
import { toneFilesOf } from '../bank/bank-numbers';
import { headerOfSong } from '../layout/structure';
import { EventReader, NOWHERE } from '../opcodes/event-reader';
import { META } from '../opcodes/events';
import { LOOP, REFERENCE } from '../opcodes/flow';
import type { ToneSynth } from '../synth';
import { Performer } from './performer';
import { TempoClock } from './tempo-clock';

/** Steps from one thing that is due to the next: an event, the end of a gate, or a change of tempo. */
export class SaturnSequencer implements Sequencer {
  tick = 0;
  ended = false;
  /** Holds the next command, read ahead to learn its step. Undefined once there are no more. */
  private reader: EventReader | undefined;
  private readonly clock: TempoClock;
  private readonly performer: Performer;
  private nextTick = 0;
  private isInLoop = false;
  private hasLooped = false;
  /** As they were for the last command that ran. */
  private reference = NOWHERE;
  private remaining = 0;

  constructor(
    song: Song,
    private readonly listener: Listener,
    synth: ToneSynth | undefined,
  ) {
    const header = headerOfSong(song.bytes, song.entry);
    this.clock = new TempoClock(song.bytes, header, listener);
    this.performer = new Performer(toneFilesOf(song.bank), listener, synth);
    this.reader = header && new EventReader(song.bytes, header.eventStart);
    this.reader?.next();
  }

  step(): number {
    if (this.ended) return SAMPLE_RATE;
    const { clock, performer } = this;
    const tick = (this.tick = this.nextTick);
    // The first tempo is announced whatever follows. A later one is of no account if the song ends here.
    if (tick === 0) clock.reach(tick);
    performer.releaseDue(tick);
    this.runDueCommands();
    const nextEvent = Math.min(this.reader?.tick ?? Infinity, performer.nextRelease);
    if (nextEvent === Infinity) {
      performer.stop();
      this.ended = true;
      return SAMPLE_RATE;
    }
    clock.reach(tick);
    this.nextTick = Math.min(nextEvent, clock.nextChange);
    return clock.pass(this.nextTick - tick);
  }

  trackStates(): TrackState[] {
    const reference: TrackState['fields'] =
      this.reference === NOWHERE
        ? []
        : [['reference', `${hexOffset(this.reference)}, ${this.remaining} to go`]];
    return this.performer.channels
      .filter(({ command }) => command !== NOWHERE)
      .map((channel) => ({
        track: channel.index,
        running: !this.ended,
        command: channel.command,
        fields: [...channel.fields(), ...reference],
      }));
  }

  private runDueCommands(): void {
    const { reader, listener, performer } = this;
    for (let count = 1; reader?.tick === this.tick; count++) {
      listener.command(reader.channel, reader.offset, WHOLE_SONG);
      if (reader.channel >= 0) performer.perform(reader);
      else if (reader.opcode === META) listener.unexpressed('meta events');
      performer.releaseDue(this.tick);
      if (listener.outcome) this.tellFlow(reader);
      this.reference = reader.reference;
      this.remaining = reader.remaining;
      this.announceLoop(reader);
      if (count >= LIMITS.commandsPerTick) {
        reader.stop(`The song is stopped here, after ${LIMITS.commandsPerTick} commands on one tick.`);
      }
      if (reader.stopped) {
        this.finishEvents(reader);
        return;
      }
      reader.next();
    }
  }

  /** A reference inside another replaces it. */
  private tellFlow({ opcode, position, channel, remaining }: EventReader): void {
    const { listener } = this;
    const wasReplaying = this.remaining > 0;
    if (opcode === REFERENCE) {
      if (wasReplaying) listener.outcome?.({ type: 'leave' });
      listener.outcome?.({ type: remaining > 0 ? 'call' : 'jump', to: position });
    } else if (opcode === LOOP && wasReplaying) {
      listener.outcome?.({ type: 'jump', to: position });
    } else if (opcode === LOOP) {
      listener.outcome?.(this.isInLoop ? { type: 'repeat' } : { type: 'loop' });
      this.isInLoop = true;
    } else if (channel >= 0 && wasReplaying && remaining === 0) {
      listener.outcome?.({ type: 'leave' });
    }
  }

  private announceLoop({ loop, offset }: EventReader): void {
    if (!loop || this.hasLooped) return;
    this.hasLooped = true;
    this.listener.loop(loop.startTick, loop.endTick);
    if (this.clock.fitsLoop(loop)) return;
    this.report(
      'warning',
      offset,
      'The tempo list does not repeat with this loop, so later turns have other tempos.',
    );
  }

  private finishEvents({ fault, offset }: EventReader): void {
    this.reader = undefined;
    if (fault === undefined) return;
    this.report('error', offset, fault);
    this.performer.stop();
  }

  private report(severity: Severity, offset: number, message: string): void {
    this.listener.problem({ severity, offset, size: 1, message });
  }
}
