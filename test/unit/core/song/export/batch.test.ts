import { expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { exportSongs } from '../../../../../core/song/export/batch';
import { collect } from '../../../../../core/song/export/job/exported';
import { Cancelled } from '../../../../../core/song/export/job/work';
import { readMidi } from '../../../../support/exported';
import { note, scriptedSong } from '../../../../support/scripted-format';

const tracks = [
  { index: 0, name: 'Lead' },
  { index: 1, name: 'Bass' },
];
const song = scriptedSong([note(0, 0, 60, 50), note(0, 1, 40, 50)], { tracks });
const named = (name) => ({ name, load: async () => ({ song }) });

function folder(taken) {
  const files = new Map();
  return { files, taken, write: async (name, file) => void files.set(name, await collect(file)) };
}

it('gives every song a safe name of its own', async () => {
  const destination = folder(['kept.mid']);
  await exportSongs(['Theme', 'THEME', '../up', 'kept'].map(named), { kind: 'midi' }, destination);
  expect([...destination.files.keys()]).toEqual(['Theme.mid', 'THEME_2.mid', '__up.mid', 'kept_2.mid']);
  expect(readMidi(destination.files.get('__up.mid')).conductor.name).toBe('../up');
});

it('reports a song that cannot be read or written, and goes on', async () => {
  const bad = { name: 'bad', load: () => Promise.reject(new InputError('It is cut short.')) };
  const write = async (name) => {
    if (name === 'full.mid') throw new Error('No space left.');
  };
  const heard = [];
  const outcomes = await exportSongs(
    [bad, named('full'), named('good')],
    { kind: 'midi' },
    { write },
    undefined,
    (each) => heard.push(each),
  );
  expect(outcomes.map(({ files, failure }) => failure ?? files)).toEqual([
    'It is cut short.',
    'No space left.',
    ['good.mid'],
  ]);
  expect(heard).toEqual(outcomes);
});

it('names a file for each track, with progress that only rises', async () => {
  const fractions = [];
  const work = { progress: (fraction) => fractions.push(fraction), pause: async () => {} };
  const outcomes = await exportSongs(['A', 'B'].map(named), { kind: 'wav', perTrack: true }, folder(), work);
  expect(outcomes.flatMap(({ files }) => files)).toEqual([
    'A - Lead.wav',
    'A - Bass.wav',
    'B - Lead.wav',
    'B - Bass.wav',
  ]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

it('stops when cancelled, with only whole files written', async () => {
  const destination = folder();
  let done = 0;
  const work = {
    progress: (fraction) => (done = fraction),
    pause: () => (done > 0.7 ? Promise.reject(new Cancelled()) : Promise.resolve()),
  };
  await expect(exportSongs(['A', 'B'].map(named), { kind: 'wav' }, destination, work)).rejects.toThrow(
    Cancelled,
  );
  expect([...destination.files.keys()]).toEqual(['A.wav']);
});

it('refuses bad options once, and not for each song', async () => {
  await expect(exportSongs([named('A')], { kind: 'wav', seconds: -1 }, folder())).rejects.toThrow(InputError);
});
