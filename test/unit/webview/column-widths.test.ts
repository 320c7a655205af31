import { describe, expect, it } from 'vitest';
import { columnWidths } from '../../../webview/state/column-widths';

const NEEDS = {
  fixed: 8,
  time: 10,
  bytes: 16,
  statement: { usual: 20, longest: 34 },
  meaning: { usual: 30, longest: 50 },
};

describe('the columns of the list', () => {
  it.each([
    [50, { time: 0, bytes: 0, statement: 16 }],
    [58, { time: 0, bytes: 0, statement: 20 }],
    [88, { time: 10, bytes: 0, statement: 27 }],
    [104, { time: 10, bytes: 0, statement: 34 }],
    [118, { time: 10, bytes: 16, statement: 34 }],
  ])('serve meanings first in %i characters', (width, expected) => {
    expect(columnWidths(width, NEEDS, true)).toEqual(expected);
  });

  it('put the bytes before the longest commands where there is no hex', () => {
    expect(columnWidths(111, NEEDS, false)).toEqual({ time: 10, bytes: 16, statement: 27 });
  });
});
