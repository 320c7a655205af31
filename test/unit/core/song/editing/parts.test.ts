import { describe, expect, it } from 'vitest';
import { assembleText } from '../../../../support/assembly';
import { opened } from '../../../../support/edits';
import { looseSong } from '../../../../support/songs';

/** Checks that an edit to the song of some lines gives the song of other lines. Lines are parted by "|". */
function editing(format, header, lines) {
  const bytesOf = (body) => assembleText(`${header}|${body}|end`.replaceAll('|', '\n'), { format });
  const state = opened(looseSong(format, bytesOf(lines)));
  return {
    row: state.row,
    expectEdit: (edit, body) => expect(state.edit(edit).song.bytes).toEqual(bytesOf(body)),
  };
}

describe('a Saturn event and its extends', () => {
  const [long, short] = ['note 0, cn4, 100, 900, 900', 'note 0, dn4, 100, 10, 10'];
  const { row, expectEdit } = editing('saturn', '.resolution 480|.tempo 500000', `${long}|${short}`);

  it('are not parted by an insertion', () => {
    expectEdit(
      { type: 'insert', row: row('note'), side: 'before', text: short },
      `${short}|${long}|${short}`,
    );
  });

  it('are deleted together', () => expectEdit({ type: 'delete', rows: [row('note')] }, short));

  it('are parted when only an extend is deleted', () => {
    expectEdit({ type: 'delete', rows: [row('gate')] }, `note 0, cn4, 100, 388, 900|${short}`);
  });
});

describe('a PlayStation note and its note off', () => {
  const lines = 'note 0, cn4, 100|wait 48|note 0, en4, 100|off 0, cn4|wait 48|off 0, en4';
  const { row, expectEdit } = editing('psx', '.resolution 48', lines);
  const second = row('note 0, en4');

  it('are transposed together, whichever note offs the selection holds', () => {
    expectEdit(
      { type: 'transpose', rows: [second, row('off 0, cn4')], semitones: 1 },
      lines.replaceAll('en4', 'fn4'),
    );
  });

  it('are deleted together', () => {
    expectEdit({ type: 'delete', rows: [second] }, 'note 0, cn4, 100|wait 48|off 0, cn4|wait 48');
  });

  it('keep the same channel and key', () => {
    const expected = lines.replaceAll('0, en4', '2, gn4');
    expectEdit({ type: 'replace', first: second, last: second, text: 'note 2, gn4, 100' }, expected);
  });
});
