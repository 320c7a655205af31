import { describe, expect, it } from 'vitest';
import { wavHeader, wavTrailer } from '../../../../../core/song/export/wav/header';
import { readWav } from '../../../../../core/song/instruments/read-wav';

function wavOf(data, { tag = 1, bits = 16, channels = 1, ...shape } = {}) {
  const head = Buffer.from(wavHeader({ sampleRate: 8000, channels, frames: 0 }));
  head.writeUInt16LE(tag, 20);
  head.writeUInt16LE(bits, 34);
  head.writeUInt32LE(data.byteLength, 40);
  return new Uint8Array(
    Buffer.concat([head, Buffer.from(data.buffer), wavTrailer({ sampleRate: 8000, ...shape })]),
  );
}

describe('reading a WAV file', () => {
  it.each([
    [8, 1, Uint8Array.of(192, 0)],
    [16, 1, Int16Array.of(2 ** 14, -(2 ** 15))],
    [24, 1, Uint8Array.of(0, 0, 0x40, 0, 0, 0x80)],
    [32, 1, Int32Array.of(2 ** 30, -(2 ** 31))],
    [32, 3, Float32Array.of(0.5, -7)],
    [64, 3, Float64Array.of(0.5, -1)],
  ])('takes %i bits with format tag %i', (bits, tag, data) => {
    expect([...readWav(wavOf(data, { bits, tag })).recording.samples]).toEqual([0.5, -1]);
  });

  it('mixes channels, and says so', () => {
    const { recording, notices } = readWav(wavOf(Int16Array.of(2 ** 14, 0), { channels: 2 }));
    expect([[...recording.samples], notices]).toEqual([[0.25], ['Its 2 channels were mixed into one.']]);
  });

  it('takes the pitch, and ends with the loop', () => {
    const { recording } = readWav(wavOf(new Int16Array(10), { pitch: 57.25, loop: { start: 2, end: 7 } }));
    expect([recording.pitch, recording.loopStart, recording.samples.length]).toEqual([57.25, 2, 7]);
  });

  it('names what is wrong', () => {
    const silence = new Int16Array(10);
    expect(readWav(wavOf(silence, { loop: { start: 2, end: 70 } })).notices[0]).toMatch(
      /loop at 0x0*40 does not lie/,
    );
    expect(readWav(wavOf(silence).subarray(0, 50)).notices[0]).toMatch(/cut short/);
    expect(() => readWav(wavOf(silence, { tag: 2 }))).toThrow(/at 0x0*C, is neither PCM/);
    expect(() => readWav(wavOf(new Int16Array(8000 * 121)))).toThrow(/longer than 120 seconds/);
    expect(() => readWav(new Uint8Array(99))).toThrow(/not a WAV/);
  });
});
