import { expect, it } from 'vitest';
import { assembleOrRefuse } from '../../../../../core/files/open-text';
import { withAuthorLabels } from '../../../../../core/song/assembly/author-labels';

function labelsOf(text) {
  const { format, bytes, labels } = assembleOrRefuse(text, 'song.smft');
  return withAuthorLabels(format.decode(bytes, 0), labels).labels.map(({ name }) => name);
}

it('keeps the labels of the text, even one that nothing leads to', () => {
  expect(labelsOf('Intro:\nprg 1\nVerse:\ncn4 100, 48\nUnused:\njump Verse')).toEqual([
    'Intro',
    'Verse',
    'Unused',
  ]);
});

it('renames a made-up label whose name the text uses elsewhere', () => {
  expect(labelsOf('prg 1\nTrack0:\ncn4 100, 48\njump Track0')).toEqual(['Track0_', 'Track0']);
});
