import { expect, it } from 'vitest';
import { Sampler } from '../../../../../core/kit/standin/sampler';
import { IdleListener } from '../../../../../core/model/engine';
import { startRun } from '../../../../../core/song/playback/start-run';
import { scriptedSong, waveSynth } from '../../../../support/scripted-format';
import { mixed } from '../../../../support/signal';

const [OWN, FONT] = [0.25, 0.5];
const synth = () => waveSynth(() => OWN);
const soundFont = () =>
  Object.assign(
    new IdleListener(),
    waveSynth(() => FONT),
  );
const bank = [{ name: 'bank', slot: 0, bytes: new Uint8Array() }];
const heard = (song, font) => mixed(startRun(song, font).synth, 1).left[0];

it('prefers the console’s synth, then a SoundFont, then the stand-in', () => {
  const withOwnStandIn = scriptedSong([], { synth, banks: { standIn: 'own' } });
  expect(heard(scriptedSong([], { synth }), soundFont)).toBe(OWN);
  expect(heard({ ...withOwnStandIn, bank }, soundFont)).toBe(OWN);
  expect(heard(withOwnStandIn, soundFont)).toBe(FONT);
  expect(heard(withOwnStandIn)).toBe(OWN);
  expect(heard(scriptedSong([]), soundFont)).toBe(FONT);
  expect(startRun(scriptedSong([])).synth).toBeInstanceOf(Sampler);
});

it('plays the stand-in if the bank gives no synth', () => {
  expect(startRun({ ...scriptedSong([]), bank }).synth).toBeInstanceOf(Sampler);
});

it('keeps the synth that times the song moving under a SoundFont', () => {
  const timer = synth();
  const run = startRun(scriptedSong([], { synth: () => timer, banks: { standIn: 'own' } }), soundFont);
  run.skipTo(1000);
  run.synth.audibleTracks = 0;
  expect(mixed(run.synth, 24).left[0]).toBe(0);
  expect(timer.position).toBe(1024);
});
