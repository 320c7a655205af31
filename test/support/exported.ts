import { parseMidi } from 'midi-file';
import { expect } from 'vitest';

/** Pairs note-ons with note-offs, and fails on a key that is struck twice or left down. */
function notesOf(events) {
  const notes = [];
  const down = new Map();
  const state = { program: 0, bank: 0 };
  for (const { type, tick, noteNumber: key, velocity, ...event } of events) {
    if (type === 'programChange') state.program = event.programNumber;
    if (type === 'controller' && event.controllerType === 0) state.bank = event.value;
    if (type !== 'noteOn' && type !== 'noteOff') continue;
    if (down.has(key) === (type === 'noteOn')) throw new Error(`Unpaired ${type} of ${key} at ${tick}`);
    if (type === 'noteOn') {
      down.set(key, notes[notes.push({ tick, key, velocity, ...state }) - 1]);
    } else {
      down.get(key).length = tick - down.get(key).tick;
      down.delete(key);
    }
  }
  expect([...down.keys()]).toEqual([]);
  return notes;
}

/** The semitones that the wheel and RPN 0 give at a tick. */
function bendAt(events, tick) {
  let [wheel, range, parameter] = [0, 2, {}];
  for (const { type, controllerType, value } of events.filter((event) => event.tick <= tick)) {
    if (type === 'pitchBend') wheel = value;
    if (controllerType === 100 || controllerType === 101)
      parameter = { ...parameter, [controllerType]: value };
    if (controllerType === 6 && parameter[100] === 0 && parameter[101] === 0) range = value;
  }
  return (wheel / 8192) * range;
}

/** A MIDI file as a player would take it. */
export function readMidi(bytes) {
  const { header, tracks: parsed } = parseMidi(bytes);
  const [conductor, ...tracks] = parsed.map((deltas) => {
    let tick = 0;
    const events = deltas.map((event) => ({ ...event, tick: (tick += event.deltaTime) }));
    const ofType = (type) => events.filter((event) => event.type === type);
    const name = ofType('trackName').at(0)?.text;
    return {
      events,
      ofType,
      endTick: tick,
      name: name && Buffer.from(name, 'latin1').toString(),
      port: ofType('portPrefix').at(0)?.port ?? 0,
      channel: ofType('noteOn').at(0)?.channel,
      notes: notesOf(events),
      controls: (...numbers) =>
        ofType('controller')
          .filter((event) => numbers.includes(event.controllerType))
          .map((event) => [event.tick, event.controllerType, event.value]),
      bendAt: (when) => bendAt(events, when),
    };
  });
  const endTick = Math.max(conductor.endTick, ...tracks.map((track) => track.endTick));
  const tempos = conductor.ofType('setTempo');
  const microseconds = tempos.reduce(
    (sum, { tick, microsecondsPerBeat }, i) =>
      sum + ((tempos[i + 1]?.tick ?? endTick) - tick) * microsecondsPerBeat,
    0,
  );
  return { header, conductor, tracks, endTick, seconds: microseconds / header.ticksPerBeat / 1e6 };
}

/** A 16-bit WAV file, whose sizes must all add up. */
export function readWav(bytes) {
  const file = Buffer.from(bytes);
  expect([file.toString('latin1', 0, 4), file.readUInt32LE(4), file.toString('latin1', 8, 12)]).toEqual([
    'RIFF',
    file.length - 8,
    'WAVE',
  ]);
  const chunks = {};
  let at = 12;
  for (let size; at < file.length; at += 8 + size) {
    size = file.readUInt32LE(at + 4);
    chunks[file.toString('latin1', at, at + 4)] = file.subarray(at + 8, at + 8 + size);
  }
  expect(at).toBe(file.length);
  const { 'fmt ': format, data, smpl } = chunks;
  const [count, rate] = [format.readUInt16LE(2), format.readUInt32LE(4)];
  expect([0, 12, 14].map((offset) => format.readUInt16LE(offset))).toEqual([1, 2 * count, 16]);
  expect(format.readUInt32LE(8)).toBe(2 * count * rate);
  const frames = data.length / (2 * count);
  const channels = Array.from({ length: count }, (_, channel) =>
    new Float32Array(frames).map((_zero, i) => data.readInt16LE(2 * (i * count + channel)) / 32768),
  );
  const loop = smpl && {
    count: smpl.readUInt32LE(28),
    first: smpl.readUInt32LE(44),
    last: smpl.readUInt32LE(48),
  };
  return { rate, frames, seconds: frames / rate, channels, left: channels[0], data, loop };
}
