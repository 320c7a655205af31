import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { driftNotice } from '../../../../../core/song/analysis/out-of-step';
import { documentRow } from '../../../../../core/song/reading/documentation';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes, EXAMPLES } from '../../../../support/corpus';
import { openBytes } from '../../../../support/opened';
import { analysedText, looseSong } from '../../../../support/songs';

const textOf = (lines, format = 'sseq') => `.format ${format}\n${lines.replaceAll('; ', '\n')}\n`;

function describerOf(song) {
  return new RowDescriber(song.format, song, analyse(song).listing);
}

function described(lines, variables = {}) {
  const song = looseSong('sseq', assembleText(textOf(lines)));
  return describerOf({ ...song, steering: { variables, standIns: {} } });
}

function meaningsOf(describer, mnemonic) {
  const rows = describer.listing.rows.filter(({ opcode }) => opcode.mnemonic === mnemonic);
  return rows.map((row) => describer.meaning(row));
}

async function example(name) {
  return describerOf((await openBytes(exampleBytes(name), name)).songs[0].load());
}

describe('meanings', () => {
  it('measure a called passage, and count its uses over one pass', () => {
    const song = described(
      'wait 192; Loop:; call A; call A; call B; jump Loop; A:; cn4 90, 96; dn4 90, 96; ret; B:; pan 3; ret',
    );
    expect(meaningsOf(song, 'call')).toEqual([
      'Play 1 bar with 2 notes; used twice',
      'Play 1 bar with 2 notes; used twice',
      'Run 2 commands; used once',
    ]);
    expect(meaningsOf(song, 'jump')).toEqual(['Loop back to bar 2']);
    expect(meaningsOf(song, 'ret')).toEqual(['Back to one of its 2 callers', 'Back to its one caller']);
  });

  it('say what a track or a program goes on to play', () => {
    const song = described(
      'alloctrack 7; opentrack 1, A; opentrack 2, B; prg 1; cn4 90, 48; prg 2; fin; A:; prg 3; en4 90, 48; gn3 90, 48; fin; B:; fin',
    );
    expect(meaningsOf(song, 'opentrack')).toEqual([
      'Start track 1 → 2 notes from G3 to E4',
      'Start track 2 → no notes',
    ]);
    expect(meaningsOf(song, 'prg')).toEqual([
      'Instrument: program 1 → 1 note on C4',
      'Instrument: program 2 → no notes',
      'Instrument: program 3 → 2 notes from G3 to E4',
    ]);
  });

  it('count the notes of every run of a track start, and none for one that is skipped', () => {
    const song = described(
      'alloctrack 3; loop_start 3; opentrack 1, A; wait 96; cmp_eq 0, 5; opentrack_if 1, B; wait 96; opentrack 1, B; wait 96; loop_end; fin; A:; cn4 90, 144; dn4 90, 24; jump Idle; B:; gn4 90, 48; Idle:; wait 1; jump Idle',
    );
    expect(meaningsOf(song, 'opentrack')).toEqual([
      'Start track 1 → 6 notes from C4 to D4',
      'Start track 1 → 3 notes on G4',
    ]);
  });

  it('time a wait by the tempo, where there is no beat', () => {
    // A new tempo counts from the next tick on.
    const text = '.channels A, B, B, B; A:; tempo 25; wait 10; tempo 50; wait 10; stop; B:; stop';
    const song = describerOf(looseSong('atm', assembleText(textOf(text, 'atm'))));
    expect(meaningsOf(song, 'wait')).toEqual(['Wait 200 ms (10 ticks)', 'Wait 110 ms (10 ticks)']);
  });

  it('give a counted loop its length and plays', () => {
    const song = described('wait 240; loop_start 3; cn4 90, 48; loop_end; fin');
    expect(meaningsOf(song, 'loop_start')).toEqual(['Play 1 beat with 1 note, 3 times']);
    expect(meaningsOf(song, 'loop_end')).toEqual(['Loop back to bar 2, beat 2']);
  });

  it('show what was compared, and which way each condition went', () => {
    const text =
      'setvar 1, 3; A:; cn4 90, 9; subvar 1, 1; cmp_gt 1, 0; jump_if A; cmp_eq 0, 5; setvar_if 2, 7; jump_if B; fin; B:; fin_if; fin';
    const song = described(text);
    expect(meaningsOf(song, 'subvar')).toEqual(['Subtract 1 from variable 1 → now 2, 1, 0']);
    expect(meaningsOf(song, 'cmp_gt')).toEqual([
      'Is variable 1 greater than 0? → yes 2 of 3 times, it is 2, 1, 0',
    ]);
    expect(meaningsOf(song, 'cmp_eq')).toEqual(['Is variable 0 equal to 5? → no, it is -1']);
    expect(meaningsOf(song, 'jump_if')).toEqual([
      'Taken 2 of 3 times: Loop back to the start',
      'Skipped: Skip 1 command',
    ]);
    expect(meaningsOf(song, 'setvar_if')).toEqual(['Skipped: Set variable 2 to 7']);
    expect(meaningsOf(song, 'fin_if')).toEqual(['If so: End of track']);
    expect(song.listing.rows.filter((row) => song.isSkipped(row))).toHaveLength(2);
    expect(meaningsOf(described(text, { 0: 5 }), 'setvar_if')).toEqual(['Taken: Set variable 2 to 7']);
  });

  it('show both sides of a comparison of variables, and what was drawn', () => {
    const song = described('setvar 1, 4; cmp_lt_v 0, 1; wait_r 7, 7; pan_v 1; fin');
    expect(meaningsOf(song, 'cmp_lt_v')[0]).toMatch(/→ yes, -1 against 4$/);
    expect(meaningsOf(song, 'wait_r')[0]).toMatch(/→ drew 7$/);
    expect(meaningsOf(song, 'pan_v')).toEqual(['Pan: variable 1 → it is 4']);
  });

  it('know the variables that a song sets before it reads them', () => {
    const { listing } = described(
      'cmp_eq 0, 0; setvar 0, 1; addvar 1, 1; setvar_if 3, 1; setvar 2, 1; pan_v 2; fin',
    );
    expect(Object.keys(listing.trace.overwritten)).toEqual(['2']);
  });

  it.each([
    ['night-drive.seq', 'loop', /^Start a loop of \d+ bars with \d+ notes\nLoop back to /],
    ['rooftop-run.m64', 'ldchan', /^Start channel \d → \d+ notes from /],
    ['harbour-waltz.seq', 'loopend', /^Loop back to /],
    ['lily-pad.syn', 'loop', /^Play \d+ ticks with \d+ notes/],
    ['pixel-quest.atm', 'call', /^Play \d+ ticks with \d+ notes?; used /],
  ])('follow the flow of %s', async (name, mnemonic, expected) => {
    expect(meaningsOf(await example(name), mnemonic).join('\n')).toMatch(expected);
  });

  it.each(readdirSync(EXAMPLES).filter((name) => /\.(sseq|ssar|seq|syn|atm)$/.test(name)))(
    'of %s say more than the name of a header field or the number of a value',
    async (name) => {
      const describer = await example(name);
      for (const row of describer.listing.rows) {
        if (row.opcode.kind === 'header')
          expect(describer.meaning(row).split(' (')[0]).not.toBe(row.opcode.title);
        for (const { value = '' } of documentRow(describer, row).operands)
          expect(value).not.toMatch(/^(-?\d+) = (\w+ )?\+?\1( \w+)?$/);
      }
    },
  );
});

describe('loops that are out of step', () => {
  const text = (...lengths) =>
    [
      'alloctrack',
      ...lengths.slice(1).map((_, index) => `opentrack ${index + 1}, T${index + 1}`),
      ...lengths.map((ticks, track) => `T${track}:; cn4 90, 24; dn4 90, ${ticks - 24}; jump T${track}`),
    ].join('; ');
  const listingOf = (...lengths) => described(text(...lengths)).listing;
  const MESSAGE = /^Track 1 loops after 216 ticks, 24 ticks longer than the 192 of 2 other tracks/;

  it('are reported at the jump of the track that differs', () => {
    const { diagnostics, rows } = listingOf(192, 216, 192);
    const jumps = rows.filter(({ opcode }) => opcode.mnemonic === 'jump');
    expect(diagnostics).toMatchObject([
      { severity: 'warning', offset: jumps[1].offset, message: expect.stringMatching(MESSAGE) },
    ]);
  });

  it('are told from the one other track by the beat', () => {
    expect(listingOf(200, 192).diagnostics[0].message).toMatch(/^Track 0 .* 8 ticks longer/);
  });

  it('leave alone those that divide evenly', () => {
    expect(listingOf(384, 192, 128, 768).diagnostics).toEqual([]);
  });

  it('are in the notice of the edit that causes them, and of the one that mends them', () => {
    const [good, bad] = [listingOf(192, 192, 192), listingOf(192, 216, 192)];
    expect(driftNotice(good, bad)).toMatch(MESSAGE);
    expect(driftNotice(bad, bad)).toBeUndefined();
    expect(driftNotice(bad, good)).toMatch(/in step again/);
  });

  it('are a problem of assembly text', () => {
    expect(analysedText(textOf(text(192, 216, 192))).problems()).toMatchObject([
      { line: 11, message: expect.stringMatching(MESSAGE) },
    ]);
  });
});
