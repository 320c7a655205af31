import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { packAnalysis } from '../../../../core/protocol/pack-analysis';
import { stretchesOf } from '../../../../core/protocol/stretches';
import { unpackAnalysis } from '../../../../core/protocol/unpack-analysis';
import { analyse } from '../../../../core/song/analysis/analyse';
import { opened } from '../../../support/edits';
import { fuzzOptions, mutationsOf } from '../../../support/fuzz';
import { ownSequences } from '../../../support/sequences';

/** Fractions are rounded on the way, and a note's General MIDI sound stays with the host. */
function plain(value) {
  const replacer = (key, item) => {
    if (key === 'opcode') return item.id ?? item.mnemonic;
    if (key === 'sound') return undefined;
    return typeof item === 'number' ? Math.round(item * 4096) : item;
  };
  return JSON.parse(JSON.stringify(value, replacer));
}

/** Takes a song to the page, after the one that `earlier` took there. */
function sent(song, earlier) {
  const host = analyse(song);
  const packed = structuredClone(packAnalysis(host, earlier?.host));
  const page = unpackAnalysis(song.format, song.bytes, packed, earlier?.page);
  expect(plain(page)).toEqual(plain(host));
  return { host, page, size: packed.numbers.length };
}

describe('stretches', () => {
  const of = (items, earlier) => stretchesOf([...items], [...earlier], Object.is);

  it('take what is above and below an insertion from the earlier list', () => {
    expect(of('abXYcde', 'abcde')).toEqual([{ from: 0, count: 2 }, { count: 2 }, { from: 2, count: 3 }]);
  });

  it('find the items below an insertion when padding has gone from the end', () => {
    expect(of('aXbcd', 'abcd0')).toEqual([{ from: 0, count: 1 }, { count: 1 }, { from: 1, count: 3 }]);
  });

  it('go on past a changed item below a deletion', () => {
    const expected = [{ from: 0, count: 1 }, { from: 2, count: 1 }, { count: 1 }, { from: 4, count: 2 }];
    expect(of('acXef', 'abcdef')).toEqual(expected);
  });
});

describe.each(ownSequences())('$name', ({ song }) => {
  it('reaches the page as the host analysed it, and a second time as a few bytes', () => {
    expect(sent(song, sent(song)).size).toBeLessThan(24);
  });

  it('reaches the page after an insertion and its undoing, which leave the earlier copy as it was', () => {
    const state = opened(song);
    const row = state.rowsWhere(({ opcode }) => opcode.kind === 'note').at(-1);
    const edited = state.edit({ type: 'insert', row, side: 'before', text: state.textOf(row) });
    const first = sent(song);
    const second = sent(edited.song, first);
    expect(second.size).toBeLessThan(first.size);
    sent(song, second);
    expect(plain(first.page)).toEqual(plain(first.host));
  });

  it('reaches the page after any damage', () => {
    const first = sent(song);
    fc.assert(
      fc.property(mutationsOf(song.bytes), (bytes) => void sent({ ...song, bytes }, first)),
      fuzzOptions(5),
    );
  });
});
