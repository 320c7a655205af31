import { expect, it } from 'vitest';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { withSilenceTold } from '../../../../../core/song/analysis/silence';
import { collect } from '../../../../../core/song/export/job/exported';
import { planWav } from '../../../../../core/song/export/wav';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { songAmong } from '../../../../support/opened';
import { looseSong } from '../../../../support/songs';

const songOf = (text, more = {}) => ({
  ...looseSong('sseq', assembleText(text.replaceAll('|', '\n'))),
  ...more,
});

async function silenceOf(song, options = {}) {
  const plan = await planWav(song, { seconds: 0.2, ...options });
  await collect(plan.render());
  return plan.notices.find((notice) => notice.includes('silent'));
}

it.each([
  ['cn4 100, 48|fin', { settings: { volume: 0 } }, /volume 0.*--set volume=127/],
  ['cn4 0, 48|fin', {}, /velocity 0/],
  ['volume 0|cn4 100, 48|fin', {}, /own commands set the volume to 0/],
  ['main_volume 0|cn4 100, 48|fin', {}, /own commands set the volume to 0/],
])('names the cause when %s renders as silence', async (text, more, cause) => {
  expect(await silenceOf(songOf(text, more))).toMatch(cause);
  expect(await silenceOf(songOf(text, more), { raw: true })).toMatch(cause);
});

it('blames a bank that has none of its sounds', async () => {
  const { bank } = await songAmong({ 'a.sdat': exampleBytes('sound_data.sdat') }, 'a.sdat');
  expect(await silenceOf(songOf('prg 999|cn4 100, 48|fin', { bank }))).toMatch(
    /no sound for any of its notes/,
  );
});

it.each([
  ['cn4 100, 48|fin', {}],
  ['wait 48|fin', {}],
  ['wait 480|cn4 100, 48|fin', {}],
  ['cn4 100, 48|fin', { audibleTracks: 2 }],
])('says nothing of %s with %j', async (text, options) => {
  expect(await silenceOf(songOf(text), options)).toBeUndefined();
});

it('warns a listener of volume 0 and of a guessed bank', () => {
  const bank = [{ name: 'a.sbnk', slot: 0, bytes: new Uint8Array(), guess: 'It is a guess.' }];
  const song = songOf('cn4 100, 48|fin', { settings: { volume: 0 }, bank });
  const messages = withSilenceTold(song, analyse(song)).listing.diagnostics.map(({ message }) => message);
  expect(messages).toEqual(expect.arrayContaining(['It is a guess.', expect.stringMatching(/volume 0/)]));
});
