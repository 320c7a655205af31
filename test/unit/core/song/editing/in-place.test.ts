import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { patchedListing } from '../../../../../core/song/reading/patched-listing';
import { assembleText } from '../../../../support/assembly';
import { opened } from '../../../../support/edits';
import { fuzzOptions } from '../../../../support/fuzz';
import { looseSong } from '../../../../support/songs';

const format = formatById('sseq');
const TEXT = `
  volume 100
  Loop: call Riff
  call Riff
  wait 48
  attack 100
  cn4_if 100, 12
  setvar 1, 2
  jump Loop
  Riff: en4 100, 24
  gn4 100, 24:2
  ret
  an4 100, 24
  ret`;
const state = opened(looseSong('sseq', assembleText(TEXT)));
const replacing = (old, text) => ({ type: 'replace', first: state.row(old), last: state.row(old), text });
const isInPlace = ({ listing }) => listing.rows[0] === state.listing.rows[0];

describe('an edit in place', () => {
  const riff = [state.row('en4'), state.row('gn4'), state.row('ret')];

  it.each([
    ['a transposition', { type: 'transpose', rows: riff, semitones: 2 }],
    ['a new velocity', replacing('en4', 'en4 90, 24')],
    ['a number that is stored wide', replacing('gn4', 'gn4 90, 24')],
    ['another command of the same size', replacing('volume', 'pan 20')],
  ])('is made for %s, with the result of assembling the whole file', (_, edit) => {
    const quick = applyEdit(state.song, state.listing, edit);
    const warning = { severity: 'warning', offset: 0, size: 1, message: 'Rules out the quick way.' };
    const whole = applyEdit(state.song, { ...state.listing, diagnostics: [warning] }, edit);
    expect([quick, whole].map(isInPlace)).toEqual([true, false]);
    expect(quick).toEqual(whole);
  });

  it.each([
    ['another size', replacing('wait', 'wait 480')],
    ['two commands', replacing('en4', 'loop_start 2\nfin')],
    ['flow', replacing('volume', 'loop_start 2')],
    ['a variable', replacing('setvar', 'setvar 5, 2')],
    ['a prefix', replacing('wait', 'wait_if 1')],
    ['a value with a warning', replacing('attack', 'attack 200')],
    ['unreached bytes', { type: 'overwrite', offset: state.song.bytes.lastIndexOf(69), bytes: [70] }],
  ])('is not made for %s', (_, edit) => {
    expect(isInPlace(applyEdit(state.song, state.listing, edit))).toBe(false);
  });

  it('shares rows that an analysis leaves as they were', () => {
    const { listing } = analyse(state.song, {}, state.listing);
    expect(listing).toEqual(analyse(state.song).listing);
    expect(state.listing).toEqual(format.decode(state.song.bytes, 0));
  });
});

describe('a patched listing', () => {
  it('is the decoded one, whatever bytes change', () => {
    const { bytes } = state.song;
    const change = fc.noBias(fc.tuple(fc.integer({ min: 24, max: bytes.length - 1 }), fc.nat(255)));
    let patches = 0;
    const check = (changes) => {
      const after = bytes.slice();
      for (const [offset, value] of changes) after[offset] = value;
      const patched = patchedListing(format, state.listing, bytes, after);
      if (!patched) return;
      patches++;
      expect(patched).toEqual(format.decode(after, 0));
    };
    fc.assert(fc.property(fc.array(change, { minLength: 1, maxLength: 2 }), check), fuzzOptions(2000));
    expect(patches).toBeGreaterThan(50);
  });
});
