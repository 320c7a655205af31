// A format whose songs are lists of events, so that what lies downstream of a sequencer can be tested alone.
import { ALL_TRACKS, hasTrack } from '../../core/model/engine';
import { looseSong } from '../../core/model/song';

export const RATE = 32_000;
/** With 100 ticks a quarter note, 120 BPM. */
const TICK_SECONDS = 0.005;

/** Events are [tick, what to tell the listener]. */
export function note(tick, track, key, length, { velocity = 127, slide = {}, ...traits } = {}) {
  let handle;
  return [
    [tick, (listener) => (handle = listener.noteOn(track, key, velocity, traits))],
    ...Object.entries(slide).map(([at, semitones]) => [
      +at,
      (listener) => listener.notePitch(handle, semitones),
    ]),
    [tick + length, (listener) => listener.noteOff(handle)],
  ];
}
export const control = (tick, track, name, value) => [
  [tick, (listener) => listener.control(track, name, value)],
];
export const tempo = (tick, seconds) => [[tick, (listener) => listener.tempo(seconds), seconds]];
export const at = (tick, tell) => [[tick, tell]];

function sequencerOf({ events, end, loopStart }, listener) {
  let secondsPerTick = TICK_SECONDS;
  return {
    tick: -1,
    ended: false,
    trackStates: () => [],
    step() {
      if (this.ended) return 100;
      if (++this.tick === 0) listener.tempo(secondsPerTick);
      const repeats = loopStart !== undefined && this.tick >= end;
      const now = repeats ? loopStart + ((this.tick - end) % (end - loopStart)) : this.tick;
      if (repeats) listener.loop(loopStart, end);
      for (const [tick, tell, seconds] of events.flat()) {
        if (tick !== now) continue;
        tell(listener);
        secondsPerTick = seconds ?? secondsPerTick;
      }
      this.ended = loopStart === undefined && this.tick === end;
      return Math.round(secondsPerTick * RATE);
    },
  };
}

/** A console's synth: while track 0 is audible, `wave` of the sample's number. */
export function waveSynth(wave) {
  return {
    audibleTracks: ALL_TRACKS,
    sounding: false,
    position: 0,
    level: () => 0,
    skip(count) {
      this.position += count;
    },
    mix(left, right, start, count) {
      for (let i = start; i < start + count; i++, this.position++) {
        left[i] = right[i] = hasTrack(this.audibleTracks, 0) ? wave(this.position) : 0;
      }
    },
  };
}

/** It ends at `end`, or goes back from there to `loopStart`. Without a `synth` it plays the shared stand-in. */
export function scriptedSong(events, options = {}) {
  const {
    end = 400,
    loopStart,
    standIns = {},
    tracks = [],
    ticksPerQuarter = 100,
    synth,
    audio,
    ...rest
  } = options;
  const format = {
    id: 'scripted',
    audio: { sampleRate: RATE, channels: 2, ...audio },
    midi: { keyOffset: 0 },
    banks: synth ? undefined : { standIn: 'shared' },
    decode: () => ({ tracks }),
    meter: () => ({ ticksPerQuarter, beatsPerBar: 3, beatUnit: 4 }),
    start: (_song, listener) => ({
      sequencer: sequencerOf({ events, end, loopStart }, listener),
      synth: synth?.(),
    }),
    ...rest,
  };
  return { ...looseSong(format, new Uint8Array(1)), steering: { variables: {}, standIns } };
}
