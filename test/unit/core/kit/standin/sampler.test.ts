import { expect, it } from 'vitest';
import { Sampler } from '../../../../../core/kit/standin/sampler';
import { mixed, peakOf, pitchOf, rmsOf } from '../../../../support/signal';

const RATE = 44_100;
const sampler = (standIns = {}) =>
  new Sampler({ audio: { sampleRate: RATE }, midi: { keyOffset: 0 } }, { steering: { standIns } });

it('picks sounds by program unless the track has a stand-in', () => {
  const play = (program, standIns) => {
    const synth = sampler(standIns);
    synth.control(0, 'program', program);
    synth.noteOn(0, 60, 100);
    return mixed(synth, 500).left;
  };
  expect(play(73)).not.toEqual(play(0));
  expect(play(0, { 0: 'flute' })).toEqual(play(73));
});

it('lands after a skip where mixing would have', () => {
  const [skipped, heard] = [true, false].map((skips) => {
    const synth = sampler({ 1: 'drums', 2: 'strings' });
    const pass = (count) => (skips ? synth.skip(count) : mixed(synth, count));
    const notes = [0, 1, 2].map((track) => synth.noteOn(track, 49, 100));
    pass(20_000);
    synth.noteOff(notes[2]);
    pass(3333);
    return mixed(synth, 2000).left.subarray(128);
  });
  expect(peakOf(heard)).toBeGreaterThan(0.02);
  expect(peakOf(heard.map((sample, i) => sample - skipped[i]))).toBeLessThan(1e-5);
});

it('lets a drum ring however short its note, and ends with it', () => {
  const synth = sampler({ 0: 'drums' });
  synth.noteOff(synth.noteOn(0, 49, 127));
  synth.skip(RATE / 4);
  expect(rmsOf(mixed(synth, 1000).left)).toBeGreaterThan(0.005);
  synth.skip(2 * RATE);
  expect(synth.sounding).toBe(false);
});

it('closes an open hi-hat', () => {
  const soundsOn = (key) => {
    const synth = sampler({ 0: 'drums' });
    synth.noteOn(0, 46, 127);
    synth.noteOn(0, key, 127);
    mixed(synth, RATE / 5);
    return synth.sounding;
  };
  expect([soundsOn(42), soundsOn(37)]).toEqual([false, true]);
});

it('has no click at a change of volume or a release', () => {
  const synth = sampler({ 0: 'sine-wave' });
  const note = synth.noteOn(0, 45, 127);
  const parts = [mixed(synth, 1111).left];
  synth.control(0, 'volume', 80);
  parts.push(mixed(synth, 1111).left);
  synth.noteOff(note);
  const all = [...parts, mixed(synth, RATE / 4).left].flatMap((part) => [...part]);
  expect(peakOf(all.slice(1).map((sample, i) => sample - all[i]))).toBeLessThan(0.05 * peakOf(all));
});

it('sways by half a semitone at full modulation', () => {
  const synth = sampler({ 0: 'sine-wave' });
  synth.control(0, 'modulation', 127);
  synth.noteOn(0, 81, 127);
  const pitches = Array.from({ length: 40 }, () => pitchOf(mixed(synth, 400).left, RATE));
  expect(Math.max(...pitches)).toBeCloseTo(81.5, 1);
  expect(Math.min(...pitches)).toBeCloseTo(80.5, 1);
});

it('takes ringing voices for new notes before a held one', () => {
  const synth = sampler({ 0: 'strings', 1: 'drums' });
  synth.noteOn(0, 60, 20);
  for (let i = 0; i < 200; i++) synth.noteOn(1, 49, 127);
  synth.skip(3 * RATE);
  expect(synth.level(0)).toBeGreaterThan(0);
});
