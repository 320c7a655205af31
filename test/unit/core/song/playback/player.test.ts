import { describe, expect, it } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { ALL_TRACKS } from '../../../../../core/model/engine';
import { perform } from '../../../../../core/song/analysis/perform';
import { Player } from '../../../../../core/song/playback/player';
import { startRun } from '../../../../../core/song/playback/start-run';
import { timelineOf } from '../../../../../core/song/playback/timeline';
import { assembleText } from '../../../../support/assembly';
import { looseSong } from '../../../../support/songs';

const { audio } = formatById('sseq');
const BLOCK = 128;
const DEFAULTS = { volume: 1, speed: 1, audibleTracks: ALL_TRACKS, loop: false };
/** At 120 BPM, 96 ticks are a second. The square wave holds its level and pitch. */
const LOOPING = 'prg 80\npan 20\nan4 100, 96\nLoop:\npan 100\nan5 100, 192\njump Loop';
const ENDING = 'prg 80\nan4 100, 96\nfin';

function playerOf(text, options) {
  const song = looseSong('sseq', assembleText(text));
  const player = new Player(() => startRun(song), audio, timelineOf(perform(song)));
  player.configure({ ...DEFAULTS, ...options });
  return player;
}

function listen(player, seconds) {
  const heard = new Float32Array(Math.round((seconds * audio.sampleRate) / BLOCK) * BLOCK);
  for (let at = 0; at < heard.length; at += BLOCK)
    player.render(heard.subarray(at, at + BLOCK), new Float32Array(BLOCK));
  return heard;
}

function play(player, seconds) {
  player.play();
  return listen(player, seconds);
}

const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
const hertz = (samples) =>
  (samples.filter((sample, at) => sample > 0 && samples[at - 1] <= 0).length * audio.sampleRate) /
  samples.length;

describe('the player', () => {
  it('pauses on the very sample that it is told to, in any turn of the loop', () => {
    const player = playerOf(LOOPING, { loop: true, until: 7.5 });
    player.cue(7.25);
    const heard = play(player, 0.5);
    expect(heard.findLastIndex((sample) => sample !== 0) + 1).toBe(0.25 * audio.sampleRate);
    expect(player.status()).toMatchObject({ playing: false, elapsed: 7.5, seconds: expect.closeTo(1.5, 1) });
  });

  it('sounds after a seek just as it does when it plays there', () => {
    const through = playerOf(LOOPING);
    play(through, 1.5);
    const sought = playerOf(LOOPING);
    sought.seek(through.seconds);
    expect(sought.status().tracks[0].fields).toEqual(through.status().tracks[0].fields);
    // The first block fades in.
    expect(play(sought, 0.3).subarray(BLOCK)).toEqual(listen(through, 0.3).subarray(BLOCK));
  });

  it('changes speed and not pitch', () => {
    const player = playerOf(LOOPING, { speed: 0.5 });
    expect(hertz(play(player, 1.8)) / 440).toBeCloseTo(1, 1);
    expect(player.seconds).toBeCloseTo(0.9, 1);
  });

  it('shows a looping song within its first pass', () => {
    const player = playerOf(LOOPING, { loop: true });
    play(player, 7.5);
    expect(player.seconds).toBeCloseTo(1.5, 1);
    expect(player.status().playing).toBe(true);
  });

  it.each([LOOPING, ENDING])('with looping off, ends in silence and goes back to the start', (text) => {
    const player = playerOf(text);
    expect(peak(play(player, 6).subarray(-BLOCK))).toBe(0);
    expect(player.status()).toMatchObject({ seconds: 0, playing: false, active: false });
  });

  it('repeats a passage, with the notes of that passage', () => {
    const player = playerOf(LOOPING, { passage: { start: 0.25, end: 0.75 } });
    expect(hertz(play(player, 3.25)) / 440).toBeCloseTo(1, 1);
    expect(player.seconds).toBeCloseTo(0.5, 1);
  });

  it('goes on when the passage is the very end of a song', () => {
    const player = playerOf(ENDING, { passage: { start: 0.5, end: 1 } });
    expect(peak(play(player, 3).subarray(-8000))).toBeGreaterThan(0.01);
  });

  it('auditions a note without moving', () => {
    const player = playerOf(LOOPING);
    player.audition(0, { start: 1, end: 1.5 });
    expect(hertz(listen(player, 0.4)) / 880).toBeCloseTo(1, 1);
    listen(player, 0.2);
    expect(player.status()).toMatchObject({ seconds: 0, active: false });
  });

  it('rehearses while idle, without changing what is then heard', () => {
    const player = playerOf(LOOPING);
    expect(player.needsRehearsal).toBe(true);
    player.rehearse();
    expect(player.needsRehearsal).toBe(false);
    expect(play(player, 0.5)).toEqual(play(playerOf(LOOPING), 0.5));
  });

  it('leaves out the tracks that are not audible', () => {
    expect(peak(play(playerOf(LOOPING, { audibleTracks: 2 }), 0.5))).toBe(0);
  });
});
