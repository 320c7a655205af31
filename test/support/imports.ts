import { writeMidi } from 'midi-file';
import { formatById } from '../../core/files/registry';
import { perform } from '../../core/song/analysis/perform';
import { importSong } from '../../core/song/import';

export const TARGETS = ['sseq', 'saturn', 'psx', 'leapfrog', 'atm', 'atm2', 'n64-oot', 'n64-sm64'];

const targetOf = (target) =>
  typeof target === 'string' ? { format: formatById(target), bank: [], settings: {} } : target;

/** Imports MIDI bytes or a song. `target` is a format's id, or a song whose format and bank are wanted. */
export async function imported(source, target = 'sseq', choices = {}) {
  const from = source instanceof Uint8Array ? { midi: source, TextDecoder } : { song: source };
  const result = await importSong(from, targetOf(target), choices);
  return {
    ...result,
    performance: perform(result.song),
    told: result.notices.map(({ message }) => message).join('\n'),
  };
}

/** Events for `midiOf`, each as [tick, event]. */
export const note = (tick, length, key, channel = 0, velocity = 100) => [
  [tick, { type: 'noteOn', channel, noteNumber: key, velocity }],
  [tick + length, { type: 'noteOff', channel, noteNumber: key, velocity: 0 }],
];
export const cc = (tick, controllerType, value, channel = 0) => [
  [tick, { type: 'controller', channel, controllerType, value }],
];
export const program = (tick, programNumber, channel = 0) => [
  [tick, { type: 'programChange', channel, programNumber }],
];
export const bend = (tick, value, channel = 0) => [[tick, { type: 'pitchBend', channel, value }]];
export const bpm = (tick, beats) => [
  [tick, { type: 'setTempo', microsecondsPerBeat: Math.round(6e7 / beats) }],
];
export const text = (tick, words, type = 'marker') => [[tick, { type, text: words }]];
export const raw = (tick, event) => [[tick, event]];
export const loop = (start, end) => [...text(start, 'loopStart'), ...text(end, 'loopEnd')];

/** A MIDI file of 48 ticks a quarter note. Each track is a list of what the functions above give. */
export function midiOf(tracks, header = {}) {
  const eventsOf = (track) => {
    let now = 0;
    const timed = track.flat().sort((a, b) => a[0] - b[0]);
    const events = timed.map(([tick, event]) => ({ ...event, deltaTime: -now + (now = tick) }));
    return [...events, { type: 'endOfTrack', deltaTime: 0 }];
  };
  const full = { format: 1, numTracks: tracks.length, ticksPerBeat: 48, ...header };
  return new Uint8Array(writeMidi({ header: full, tracks: tracks.map(eventsOf) }));
}

/** [tick, track, key, length] of each note. */
export const notesOf = ({ notes }) => notes.map(({ tick, track, key, length }) => [tick, track, key, length]);

/** [tick, value] of each change of a controller. */
export const changesOf = ({ controls }, controller, track = 0) =>
  controls
    .filter((each) => each.controller === controller && each.track === track)
    .map(({ tick, value }) => [tick, value]);

/** A tune of eight parts whose bars come back now and then, as music's do. */
export function longMidi(noteCount) {
  let seed = 1;
  const random = (below) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % below;
  const tracks = Array.from({ length: 8 }, (_, channel) => {
    const bars = [];
    return Array.from({ length: noteCount / 8 / 10 }, (_, bar) => {
      const fresh = Array.from({ length: 10 }, () => [40 + random(40), 60 + random(60)]);
      bars.push(bar > 0 && random(2) ? bars[random(bar)] : fresh);
      return bars[bar].flatMap(([key, velocity], step) =>
        note(120 * bar + 12 * step, 10, key, channel, velocity),
      );
    });
  });
  return midiOf(tracks);
}
