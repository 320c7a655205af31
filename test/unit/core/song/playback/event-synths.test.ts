import { describe, expect, it } from 'vitest';
import { Sampler } from '../../../../../core/kit/standin/sampler';
import { loadSoundFont } from '../../../../../core/song/soundfont/load';
import { amplitudeAt, decibels, hertzOf, mixed, peakOf, pitchOf, rmsOf } from '../../../../support/signal';
import { tinySoundFont } from '../../../../support/soundfont';

const RATE = 44_100;
const soundFont = await loadSoundFont(tinySoundFont());
const sines = Object.fromEntries(Array.from({ length: 32 }, (_, track) => [track, 'sine-wave']));
const formatWith = (midi) => ({ audio: { sampleRate: RATE }, midi: { keyOffset: 0, ...midi } });

/** A tenth of a second, once whatever has just changed has settled. */
function settled(synth) {
  mixed(synth, RATE / 4);
  return mixed(synth, RATE / 10);
}
const pitch = (synth) => pitchOf(settled(synth).left, RATE);
const loudness = (synth) => decibels(rmsOf(settled(synth).left));

describe.each([
  ['the sampler', (midi) => new Sampler(formatWith(midi), { steering: { standIns: sines } })],
  ['a SoundFont', (midi) => soundFont(formatWith(midi), { steering: { standIns: {} } })],
])('%s', (_name, create) => {
  function playing(key = 69, track = 0) {
    const synth = create();
    return { synth, note: synth.noteOn(track, key, 127) };
  }

  it.each([0, 9, 16, 25, 31])('plays track %i in tune', (track) => {
    expect(pitch(playing(57, track).synth)).toBeCloseTo(57, 1);
  });

  it('applies the format’s key offset and scale', () => {
    const synth = create({ keyOffset: 46, scale: (_what, value) => 2 * value });
    synth.noteOn(0, 23, 64);
    expect(pitch(synth)).toBeCloseTo(69, 1);
    expect(loudness(synth)).toBeCloseTo(loudness(playing().synth), 0);
  });

  it('adds a note’s slide to its track’s bend', () => {
    const { synth, note } = playing();
    synth.control(0, 'bend', -14.5);
    expect(pitch(synth)).toBeCloseTo(54.5, 1);
    synth.notePitch(note, 3.25);
    expect(pitch(synth)).toBeCloseTo(57.75, 1);
  });

  it('slides one note of a chord alone', () => {
    const { synth, note } = playing(60);
    synth.noteOn(0, 72, 127);
    synth.notePitch(note, 5);
    const { left } = settled(synth);
    const [was, slid, other] = [60, 65, 72].map((key) => amplitudeAt(left, RATE, hertzOf(key)));
    expect(Math.min(slid, other)).toBeGreaterThan(50 * was);
  });

  it.each(['volume', 'expression', 'mainVolume'])('is 12 dB down at half %s', (controller) => {
    const { synth } = playing();
    const full = loudness(synth);
    synth.control(0, controller, 64);
    expect(loudness(synth) - full).toBeCloseTo(-12, 0);
  });

  it('pans', () => {
    const { synth } = playing();
    synth.control(0, 'pan', 127);
    const { left, right } = settled(synth);
    expect(rmsOf(right)).toBeGreaterThan(30 * rmsOf(left));
  });

  it('holds a note under the damper, and then falls wholly silent', () => {
    const { synth, note } = playing();
    synth.control(0, 'damper', 1);
    synth.noteOff(note);
    expect(loudness(synth)).toBeGreaterThan(-30);
    synth.control(0, 'damper', 0);
    expect(peakOf(settled(synth).left)).toBe(0);
    expect([synth.sounding, synth.level(0)]).toEqual([false, 0]);
  });

  it('does not catch with the damper a note that was released just before it', () => {
    const { synth, note } = playing();
    settled(synth);
    synth.noteOff(note);
    synth.control(0, 'damper', 1);
    expect(peakOf(settled(synth).left)).toBe(0);
  });

  it('goes on without a new attack through a tie', () => {
    const [{ synth, note }, plain] = [playing(), playing().synth];
    for (const each of [synth, plain]) settled(each);
    synth.noteOff(note);
    const second = synth.noteOn(0, 69, 127, { tied: true });
    expect(mixed(synth, 1000)).toEqual(mixed(plain, 1000));
    const third = synth.noteOn(0, 76, 127, { tied: true });
    synth.noteOff(second);
    expect(pitch(synth)).toBeCloseTo(76, 1);
    synth.noteOff(third);
    expect(peakOf(settled(synth).left)).toBe(0);
  });

  it('runs a muted track in silence', () => {
    const { synth } = playing(69, 31);
    synth.audibleTracks = 1;
    expect(peakOf(mixed(synth, 1000).left)).toBe(0);
    expect(synth.level(31)).toBeGreaterThan(0.5);
    synth.audibleTracks = 2 ** 31;
    expect(pitch(synth)).toBeCloseTo(69, 1);
  });

  it('sounds after a seek the notes that are held there, and no others', () => {
    const { synth, note } = playing(40);
    mixed(synth, 100);
    synth.skip(RATE);
    synth.noteOff(note);
    synth.control(0, 'bend', 1);
    const held = synth.noteOn(0, 72, 127);
    synth.skip(60 * RATE);
    expect(pitch(synth)).toBeCloseTo(73, 1);
    synth.noteOff(held);
    expect(peakOf(settled(synth).left)).toBe(0);
  });

  it('stays within full scale under more notes than it has voices', () => {
    const synth = create();
    for (let i = 0; i < 400; i++) synth.noteOn(i % 32, i - 100, 127);
    const peak = peakOf(settled(synth).left);
    expect(peak).toBeGreaterThan(0.3);
    expect(peak).toBeLessThanOrEqual(1);
  });
});
