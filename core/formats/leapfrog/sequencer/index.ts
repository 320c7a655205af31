import { jointLoop } from '../../../kit/sequencing/track-loops';
import type { Listener, Sequencer, TrackState } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { pointsIntoHeader, readHeader, usedEntries } from '../layout/structure';
import { SAMPLE_RATE } from '../synth/voice';
import { Track, type TrackSetup } from './track';

export class LeapFrogSequencer implements Sequencer {
  tick = 0;
  ended = false;
  private started = false;
  private loopIsKnown = false;
  private nextTick = 0;
  private readonly tracks: Track[];

  constructor(
    { bytes, bank }: Pick<Song, 'bytes' | 'bank'>,
    private readonly settings: Readonly<Record<string, number>>,
    private readonly listener: Listener,
    synth?: Listener,
  ) {
    const header = readHeader(bytes);
    const isLeapster = header.kind === 'leapster';
    const setup: TrackSetup = {
      bytes,
      isLeapster,
      hasRoms: bank.length > 0,
      bendRange: settings.bendRange,
      listener,
      synth,
    };
    this.tracks = usedEntries(header)
      .filter((entry) => entry.pointer < bytes.length && !pointsIntoHeader(header, entry))
      .map(({ index, pointer }) => new Track(setup, index, pointer));
  }

  step(): number {
    if (this.ended) return SAMPLE_RATE;
    if (!this.started) this.begin();
    this.tick = this.nextTick;
    this.nextTick = Infinity;
    for (const track of this.tracks) {
      track.run(this.tick);
      if (track.running) this.nextTick = Math.min(this.nextTick, track.dueTick);
    }
    this.ended = this.nextTick === Infinity;
    if (this.ended) return SAMPLE_RATE;
    if (!this.loopIsKnown) this.lookForLoop();
    return this.sampleAt(this.nextTick) - this.sampleAt(this.tick);
  }

  trackStates(): TrackState[] {
    return this.tracks.map((track) => track.state());
  }

  private begin(): void {
    this.started = true;
    this.listener.tempo(this.settings.tickMilliseconds / 1000);
    for (const { index } of this.tracks) this.listener.control(index, 'bendRange', this.settings.bendRange);
  }

  private sampleAt(tick: number): number {
    return Math.round((tick * this.settings.tickMilliseconds * SAMPLE_RATE) / 1000);
  }

  private lookForLoop(): void {
    if (this.tracks.some((track) => track.running && !track.endlessLoop)) return;
    const loops = this.tracks.flatMap((track) => (track.running ? (track.endlessLoop ?? []) : []));
    const settledTick = Math.max(0, ...this.tracks.map((track) => (track.running ? 0 : track.dueTick)));
    const { startTick, endTick } = jointLoop(loops, settledTick);
    this.listener.loop(startTick, endTick);
    this.loopIsKnown = true;
  }
}
