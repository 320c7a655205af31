import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { LIMITS } from '../../../../../core/model/limits';
import { assembleText } from '../../../../support/assembly';
import { opened } from '../../../../support/edits';
import { assemble, looseSong } from '../../../../support/songs';

const open = (text) => opened(looseSong(assemble(text).format.id, assembleText(text)));
const replace = (state, old, text) =>
  state.edit({ type: 'replace', first: state.row(old), last: state.row(old), text });
const insert = (state, side, old, text) => state.edit({ type: 'insert', row: state.row(old), side, text });
const remove = (state, old) => state.edit({ type: 'delete', rows: [state.row(old)] });
const expectText = (state, text) => expect(state.song.bytes).toEqual(assembleText(text));

function expectRefusal(edit, reason) {
  expect(edit).toThrow(InputError);
  expect(edit).toThrow(reason);
}

const DS = `alloctrack 3
opentrack 1, Second
Loop: prg 1
call Sub
wait 48:2
jump Loop
.byte 0xAB, 0xCD
Second: call Sub
en4 90, 24
fin
Sub: cn4 100, 24:2
ret`;

describe('labels across edits', () => {
  const CALLS = 'call A\ncall B\nwait 1\nfin\nA: cn4 100, 24\nret\nB: dn4 100, 24\nret';

  it('lets the only call to a subroutine be cut and pasted elsewhere', () => {
    const state = open(CALLS);
    const copied = state.textOf(state.row('call'));
    const cut = remove(state, 'call');
    expect(cut.textOf(cut.row('call'))).toBe('call Track0_Sub2');
    expectText(
      insert(cut, 'after', 'wait', copied),
      CALLS.replace('call A\n', '').replace('fin', 'call A\nfin'),
    );
  });

  it('refuses to cut the only way to a place whose name would pass to another', () => {
    const state = open(CALLS.replace('ret', 'fin'));
    expectRefusal(() => remove(state, 'call'), /The "call" at 0x001C leads to Track0_Sub1/);
    expect(replace(state, 'call', 'wait 0').notice).toContain('Track0_Sub1 now names another place');
  });

  it('refuses as well if the name would pass to a subroutine that nothing calls', () => {
    const state = open(CALLS.replace('ret', 'fin').replace('call B\n', ''));
    expectRefusal(() => remove(state, 'call'), /leads to Track0_Sub1/);
  });

  it('refuses as well if the place is still reached in another way', () => {
    const state = open('jump_if A\njump_if B\nA: wait 1\nB: fin');
    expectRefusal(() => remove(state, 'jump_if'), /leads to Track0_Branch1/);
  });

  it('tells when new labels or overwritten bytes pass names on', () => {
    const state = open(CALLS);
    expect(insert(state, 'after', 'wait', 'call New\nfin\nNew: ret').notice).toContain(
      'Track0_Sub1, Track0_Sub2 now name other places',
    );
    const branches = open('jump_if A\njump_if B\nA: wait 1\nB: fin');
    expect(branches.edit({ type: 'overwrite', offset: 0x1e, bytes: [12] }).notice).toContain(
      'Track0_Branch1 now names another place',
    );
  });

  it('says nothing of the numbers of unreached places', () => {
    const tune = 'cn4 100, 24\n'.repeat(4) + 'fin\n';
    const state = open(`wait 1\n${tune}${tune}`);
    const edited = insert(state, 'after', 'wait', 'fin');
    expect(edited.listing.labels.map(({ name }) => name)).toEqual(['Track0', 'Unreached1', 'Unreached2']);
    expect(edited.notice).toMatch(/^No track reaches 5 commands [^.]*\.$/);
  });

  it('keeps a tail of zeros that is longer than padding', () => {
    const start = open(`cn4 100, 48\nfin\n.byte ${Array(8).fill(0)}`);
    const longer = insert(start, 'after', 'cn4', 'en4 100, 48');
    expect(longer.song.bytes.length).toBe(start.song.bytes.length + 3);
    expect(remove(longer, 'en4').song.bytes).toEqual(start.song.bytes);
  });

  it('tells when a warning becomes an error', () => {
    const text = '.format atm\n.track A\n.track 0x100\n.channels 0, 0, 0, 0\nA: stop';
    const start = opened(looseSong('atm', assembleText(text)));
    expect(start.listing.diagnostics.map(({ severity }) => severity)).toEqual(['warning']);
    expect(start.edit({ type: 'overwrite', offset: 5, bytes: [1] }).notice).toContain(
      'There is now an error',
    );
  });

  it('tells when a track runs on into data', () => {
    const looping = open('A: cn4 100, 48\njump A\nen4 100, 48\nfin');
    expect(remove(looping, 'jump').notice).toContain('now reaches 2 commands from 0x001F on');
  });

  it('tells when data with a pointer in it comes back into use', () => {
    const cut = remove(open(CALLS.replace('A: ', 'A: call B\n')), 'call');
    expect(insert(cut, 'after', 'wait', 'call Track0_Sub1').notice).toMatch(/"call" at 0x0027 was data/);
  });
});

describe('a DS sequence', () => {
  const song = () => open(DS);

  it('keeps its size if it is too long to list, as unlisted pointers could not follow', () => {
    const header = assembleText('wait 1\nfin').subarray(0, 0x1e);
    const state = opened(looseSong('sseq', Buffer.concat([header, Buffer.alloc(LIMITS.listedRows, 0xfd)])));
    const row = state.listing.rows.findIndex(({ opcode }) => opcode.mnemonic === 'wait');
    expectRefusal(() => state.edit({ type: 'delete', rows: [row] }), /keeps the size/);
  });

  it('has its pointers and sizes put right, and keeps odd widths and unreached bytes', () => {
    const edited = replace(song(), 'prg 1', 'prg 300');
    expectText(edited, DS.replace('prg 1', 'prg 300'));
    expect(edited.selected().map(edited.textOf)).toEqual(['prg 300']);
    expect(edited.notice).toBeUndefined();
  });

  it('keeps the width of an operand that was not changed', () => {
    expectText(replace(song(), 'cn4', 'cn4 99, 24'), DS.replace('cn4 100', 'cn4 99'));
  });

  it("inserts below a row's label, or above the next row's", () => {
    expectText(insert(song(), 'before', 'prg', 'pan 1'), DS.replace('Loop: ', 'Loop: pan 1\n'));
    expectText(insert(song(), 'after', 'opentrack', 'pan 1'), DS.replace('Loop: ', 'pan 1\nLoop: '));
  });

  it('makes a command after the header the first one', () => {
    const state = open('Start: wait 1\njump Start');
    const edited = state.edit({ type: 'insert', row: state.row('wait') - 1, side: 'after', text: 'pan 1' });
    expectText(edited, 'Start: pan 1\nwait 1\njump Start');
  });

  it('passes the label of a deleted row to the next, and selects that', () => {
    const edited = remove(song(), 'prg');
    expectText(edited, DS.replace('prg 1', ''));
    expect(edited.selection).toEqual({ offset: edited.listing.rows[edited.row('call')].offset, size: 0 });
  });

  it("takes pasted labels, which hide the file's own", () => {
    const sub = song().textOf(song().row('call')).split(' ')[1];
    const edited = insert(song(), 'after', 'prg', `${sub}: wait 1\r\njump_if ${sub} ; again`);
    expectText(edited, DS.replace('prg 1', 'prg 1\nNew: wait 1\njump_if New'));
    expectText(
      insert(song(), 'after', 'prg', `CALL ${sub.toUpperCase()}`),
      DS.replace('prg 1', 'prg 1\ncall Sub'),
    );
  });

  it('transposes only the notes of a selection', () => {
    const state = song();
    const edited = state.edit({ type: 'transpose', rows: state.rowsWhere(() => true), semitones: 1 });
    expectText(edited, DS.replace('cn4', 'cs4').replace('en4', 'fn4'));
  });

  it('overwrites bytes in a copy', () => {
    const state = song();
    const offset = state.listing.rows[state.row('prg')].offset + 1;
    const edited = state.edit({ type: 'overwrite', offset, bytes: [9] });
    expectText(edited, DS.replace('prg 1', 'prg 9'));
    expectText(state, DS);
    expect(edited.selection).toEqual({ offset, size: 1 });
  });

  it('names the tracks and calls that share the bytes', () => {
    expect(replace(song(), 'cn4', 'dn4 1, 1').notice).toBe(
      'These bytes are shared. The change reaches Track 0 and Track 1; the "call" at 0x0026 and 0x0033.',
    );
    expect(replace(song(), 'en4', 'dn4 1, 1').notice).toBeUndefined();
  });

  it('gives the offsets that those calls have after the edit', () => {
    const state = open('call Sub\njump Rest\nSub: wait 1\nret\nRest: call Sub\nfin');
    expect(replace(state, 'wait', 'wait 200').notice).toContain('at 0x001C and 0x0028');
  });

  it('tells of a doubtful value, a new error and commands that are no longer reached', () => {
    expect(replace(song(), 'prg', 'pan 200').notice).toContain('meant to be 0 to 127');
    expect(replace(song(), 'jump', 'jump 0x9000').notice).toMatch(
      /now an error at 0x002D: .*outside the file/,
    );
    expect(remove(song(), 'opentrack').notice).toMatch(/No track reaches 3 commands/);
    expect(insert(song(), 'after', 'ret', 'wait 1').notice).toMatch(/^No track reaches 1 command/);
  });

  it.each([
    ['an unknown command', (state) => replace(state, 'prg', 'prog 1'), /^[^:]* no command "prog"/],
    [
      'a value that does not fit',
      (state) => insert(state, 'after', 'prg', 'pan 1\npan 256'),
      /^Line 2: 256 does not fit/,
    ],
    ['an unknown label', (state) => replace(state, 'jump', 'jump Nowhere'), /no label "Nowhere"/],
    ['text without a command', (state) => replace(state, 'prg', '; nothing'), /holds no command/],
    [
      'another format',
      (state) => replace(state, 'prg', '.format saturn\nend'),
      /text is for the format "saturn"/,
    ],
    [
      'a command in the header',
      (state) => insert(state, 'after', '.magic', 'fin'),
      /cannot go in the header/,
    ],
    ['a size field', (state) => state.edit({ type: 'delete', rows: [3] }), /worked out from the rest/],
    [
      'a row that is gone',
      (state) => state.edit({ type: 'replace', first: 0, last: 2 ** 40, text: 'fin' }),
      /no longer/,
    ],
    ['an empty selection', (state) => state.edit({ type: 'delete', rows: [] }), /Nothing is selected/],
    [
      'bytes past the end',
      (state) => state.edit({ type: 'overwrite', offset: 999, bytes: [1] }),
      /past the end/,
    ],
    [
      'a key out of range',
      (state) => state.edit({ type: 'transpose', rows: [state.row('en4')], semitones: 64 }),
      /range of keys/,
    ],
    [
      'no notes',
      (state) => state.edit({ type: 'transpose', rows: [state.row('prg')], semitones: 1 }),
      /no notes/,
    ],
  ])('refuses %s', (_, edit, reason) => expectRefusal(() => edit(song()), reason));

  it('refuses to take a command from under a jump into its middle', () => {
    const text = 'Outer: pan 0xFF\nwait 1\njump Outer+1';
    expectRefusal(() => remove(open(text), 'pan'), /points into the middle/);
    expectRefusal(() => insert(open(text), 'before', 'pan', 'wait 2'), /points into the middle/);
    expectText(insert(open(text), 'after', 'pan', 'wait 2'), text.replace('wait', 'wait 2\nwait'));
  });

  it('keeps its size where the header is cut short', () => {
    const cut = opened(looseSong('sseq', assembleText(DS).slice(0, 20)));
    expectRefusal(
      () => cut.edit({ type: 'insert', row: 1, side: 'after', text: '.byte 1' }),
      /Only an edit that keeps the size/,
    );
  });
});

it('names the entries of an archive that share the bytes', () => {
  const archive = open(
    '.format ssar\n.entry A\n.entry B\n.entry C\nA: prg 1\njump Tail\nB: dn4 1, 1\nfin\nC: prg 2\nTail: cn4 100, 24\nfin',
  );
  expect(replace(archive, 'cn4', 'cn4 1, 1').notice).toBe(
    'These bytes are shared. The change reaches songs 0 and 2.',
  );
  expect(replace(archive, 'dn4', 'cn4 1, 1').notice).toBeUndefined();
});

describe('a Saturn song', () => {
  const SATURN = `.format saturn
.song Tune
Tune: .resolution 480
.tempo 500000
loop 0
From: note 0, cn4, 100, 100, 10
note 0, dn4, 100, 100, 20
To: note 0, en4, 100, 100, 30
ref From, To
loop 40
end`;
  const valuesOf = (state, text, skipped) => state.listing.rows[state.row(text, skipped)].values;

  it('has its references and tempo lengths follow an edit', () => {
    const edited = insert(open(SATURN), 'after', 'note 0, cn4', 'note 0, gn4, 100, 100, 1000');
    expect(valuesOf(edited, 'ref')).toEqual([2, 3]);
    expect(valuesOf(edited, '.tempolength', -1)).toEqual([2 * (10 + 1000 + 20) + 30 + 40]);
    expect(edited.notice).toMatch(/shared.*the "ref" at/);
    expect(replace(open(SATURN), 'note 0, en4', 'note 0, en4, 1, 1, 1').notice).toBeUndefined();
  });

  it('refuses what a reference cannot replay', () => {
    expectRefusal(() => insert(open(SATURN), 'after', 'note 0, cn4', 'end'), /would break the "ref" at/);
  });
});
