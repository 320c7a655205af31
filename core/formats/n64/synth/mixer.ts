import { BUS_SAMPLES, sharedBuses } from '../../../kit/dsp/buses';
import { softClip } from '../../../kit/dsp/clip';
import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import { type Game, SAMPLE_RATE, updateSeconds } from '../layout/games';
import { type Timbre, Voice } from './voice';

/** As in the Zelda games. Super Mario 64 mostly has 16, and its hacks often more. */
export const VOICES = 24;

/** The voices, and the sum of them. */
export class Mixer implements Synth {
  audibleTracks = ALL_TRACKS;
  private readonly voices: Voice[] = [];
  private readonly samplesPerUpdate: number;

  constructor(private readonly game: Game) {
    this.samplesPerUpdate = Math.floor(SAMPLE_RATE * updateSeconds(game));
  }

  get sounding(): boolean {
    return this.voices.some((voice) => !voice.isOver);
  }

  /** Undefined if every voice has a held note that ranks as high. */
  start(timbre: Timbre, track: number, priority: number): Voice | undefined {
    const voice = new Voice(this.game, timbre, track, priority);
    const place = this.voices.length < VOICES ? this.voices.length : this.placeToTake(priority);
    if (place < 0) return undefined;
    return (this.voices[place] = voice);
  }

  /** One update of the driver, after the sequencer has had its say. */
  update(): void {
    const { voices } = this;
    let kept = 0;
    for (const voice of voices) {
      if (voice.isOver) continue;
      voice.update(this.samplesPerUpdate);
      voices[kept++] = voice;
    }
    voices.length = kept;
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const { voices } = this;
    const buses = sharedBuses();
    for (let done = 0; done < count; done += BUS_SAMPLES) {
      const run = Math.min(BUS_SAMPLES, count - done);
      buses.left.fill(0, 0, run);
      buses.right.fill(0, 0, run);
      for (let index = 0; index < voices.length; index++) {
        if (hasTrack(this.audibleTracks, voices[index].track)) voices[index].mix(index, run);
        else voices[index].skip(run);
      }
      for (let at = 0; at < run; at++) {
        left[start + done + at] = buses.left[at];
        right[start + done + at] = buses.right[at];
      }
    }
    softClip(left, start, count);
    softClip(right, start, count);
  }

  skip(count: number): void {
    for (const voice of this.voices) voice.skip(count);
  }

  level(track: number): number {
    let loudest = 0;
    for (const voice of this.voices) {
      if (voice.track === track && !voice.isOver) loudest = Math.max(loudest, voice.amplitude);
    }
    return Math.min(1, loudest);
  }

  /** The quietest voice that has been released, else the one that ranks lowest below this priority. */
  private placeToTake(priority: number): number {
    let [place, leastWorth] = [-1, priority];
    this.voices.forEach((voice, index) => {
      const isHeld = !voice.isOver && voice.envelope.state !== 'released';
      const worth = isHeld ? voice.priority : -1 / (1 + voice.amplitude);
      if (worth < leastWorth) [place, leastWorth] = [index, worth];
    });
    return place;
  }
}
