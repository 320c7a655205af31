import { describe, expect, it } from 'vitest';
import { openFile } from '../../../../core/files/open-file';
import { findInside } from '../../../../core/files/scan';
import { EMPTY_FOLDER } from '../../../../core/model/archive';
import { Cancelled, UNWATCHED } from '../../../../core/song/export/job/work';
import { exampleBytes } from '../../../support/corpus';

const STRETCH = 1 << 20;

function hidden(name, offset) {
  const bytes = new Uint8Array(2 * STRETCH);
  bytes.set(exampleBytes(name), offset);
  return bytes;
}

describe('searching a large file', () => {
  it.each(['first-light.sseq', 'harbour-waltz.seq', 'night-drive.seq'])(
    'finds %s once, wherever a stretch ends',
    async (name) => {
      for (let offset = STRETCH - 7; offset <= STRETCH + 1; offset++) {
        const finds = await findInside(hidden(name, offset), UNWATCHED);
        expect(finds.map((find) => find.offset)).toEqual([offset]);
      }
    },
  );

  it('reports its progress, and can be cancelled', async () => {
    const fractions = [];
    const pause = async () => {
      if (fractions.at(-1) > 0.5) throw new Cancelled();
    };
    const file = { name: 'a.dat', bytes: hidden('first-light.sseq', 5000) };
    const work = { progress: (fraction) => fractions.push(fraction), pause };
    await expect(openFile(file, EMPTY_FOLDER, { work })).rejects.toThrow(Cancelled);
    expect(fractions).toEqual(fractions.toSorted());
    expect(fractions.at(-1)).toBeLessThan(1);
  });
});
