import { describe, expect, it } from 'vitest';
import { clockTime } from '../../../../core/base/numbers';
import { noteName, noteSpelling, showDuration, showPan } from '../../../../core/kit/listing/music-terms';
import { musicalTime } from '../../../../core/kit/sequencing/time';

describe('values in a person’s terms', () => {
  it('names notes with middle C as C4', () => {
    expect([0, 60, 61, 127].map(noteName)).toEqual(['C-1', 'C4', 'C#4', 'G9']);
    expect([0, 60, 61].map(noteSpelling)).toEqual(['cnm1', 'cn4', 'cs4']);
  });

  it('names lengths', () => {
    const names = [48, 36, 16, 240, 1].map((ticks) => showDuration(ticks, { ticksPerQuarter: 48 }));
    expect(names).toEqual(['quarter note', 'dotted eighth', 'eighth triplet', '5 beats', '1 tick']);
  });

  it('gives pan as a share of the way out', () => {
    expect([0, 48, 64, 127].map(showPan)).toEqual(['100% left', '25% left', 'centre', '100% right']);
  });

  it('carries a rounded time into the minutes', () => {
    expect([0, 59.96, 91].map((seconds) => clockTime(seconds))).toEqual(['0:00.0', '1:00.0', '1:31.0']);
  });

  it('counts bars in the song’s own meter', () => {
    const sixEight = { ticksPerQuarter: 48, beatsPerBar: 6, beatUnit: 8 };
    expect([0, 24, 150].map((tick) => musicalTime(sixEight, tick))).toEqual(['1.1', '1.2', '2.1.6']);
  });
});
