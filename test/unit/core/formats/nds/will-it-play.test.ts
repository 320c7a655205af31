import { describe, expect, it } from 'vitest';
import { checkArchive, reportLines, verdictsOnChange } from '../../../../../core/files/check';
import { SBNK_SLOT } from '../../../../../core/formats/nds/bank/sbnk';
import {
  findingText,
  isTrouble,
  outlookOf,
  overallOutlook,
} from '../../../../../core/kit/containers/verdicts';
import { UNWATCHED } from '../../../../../core/song/export/job/work';
import { makeSbnk, makeSwar, smallContents } from '../../../../support/archives';
import { assembleText } from '../../../../support/assembly';
import { changed, gameSdat, longSseq } from '../../../../support/modding';
import { openBytes } from '../../../../support/opened';

const { sequences, banks, waveArchives } = smallContents();
const costOf = (...files) => files.reduce((sum, { length }) => sum + Math.ceil(length / 32) * 32 + 64, 0);
const TITLE_BANK = costOf(banks[0].bytes, waveArchives[0].bytes, waveArchives[1].bytes);
const TITLE = TITLE_BANK + costOf(sequences[0].bytes);
const withHeap = (heapSize) => gameSdat({ players: [{ name: 'P', channelMask: 0, heapSize }] });
const replace = (sequence, bank = undefined) => ({ type: 'replace', sequence, bank });
const set = (values) => ({ type: 'set', values });

/** The song's outlook after a change, and all that calls for action. */
async function judged(id, change, original = gameSdat()) {
  const next = await changed(await openBytes(original), id, change);
  const verdicts = verdictsOnChange(next.archive, next.songId, () => original);
  const troubles = verdicts.flatMap(({ id, findings }) =>
    findings.filter(isTrouble).map((finding) => `${id} ${finding.certainty}: ${findingText(finding)}`),
  );
  return { outlook: outlookOf(verdicts[0]), troubles: troubles.join('\n'), ...next };
}

const alone = async (bytes, id) => (await openBytes(bytes)).records.checker().song(id);

describe('a song whose player has a heap', () => {
  it('will load with exactly enough room, and not with a byte less', async () => {
    expect(await alone(withHeap(TITLE + 108), 'seq0')).toMatchObject({
      bytes: TITLE,
      findings: [{ certainty: 'certain' }],
    });
    const { outlook, troubles } = await judged('seq0', set({ heapSize: TITLE + 107 }));
    expect(outlook).toBe('unlikely to play');
    expect(troubles).toContain(`Make it 1 byte smaller, or raise the player's heapSize to ${TITLE + 108}.`);
    expect(troubles).toContain(
      'player0 likely: Its heap no longer has room for 2 songs: TITLE, TITLE_AGAIN.',
    );
  });

  it('plays once the remedy is followed, at a cost to the sound heap', async () => {
    const large = await judged('seq0', replace(longSseq(400)));
    const heapSize = Number(/heapSize to (\d+)/.exec(large.troubles)[1]);
    const { archive } = await changed(large.archive, 'seq0', set({ heapSize }));
    const [song, player] = verdictsOnChange(archive, 'seq0', () => gameSdat());
    expect([large.outlook, outlookOf(song), player.findings[0].certainty]).toEqual([
      'unlikely to play',
      'will load',
      'unknown',
    ]);
  });

  it('stays at fault when it is opened again, and changed further', async () => {
    const { bytes } = await judged('seq0', replace(longSseq(400)));
    expect(outlookOf(await alone(bytes, 'seq0'))).toBe('unlikely to play');
    expect((await judged('seq0', replace(longSseq(399)), bytes)).outlook).toBe('unlikely to play');
  });

  it('is judged by its sequence alone if only that fitted before', async () => {
    const outlooks = [30, 40].map(
      async (notes) => (await judged('seq0', replace(longSseq(notes)), withHeap(108 + 256))).outlook,
    );
    expect(await Promise.all(outlooks)).toEqual(['likely to load', 'unlikely to play']);
  });

  it('has the rest of the heap for a bank', async () => {
    expect((await openBytes(gameSdat())).records.bankBudget('seq0', 100)).toBeLessThanOrEqual(
      2000 - 108 - (TITLE - TITLE_BANK),
    );
  });
});

describe('a song whose player has no heap', () => {
  it('is unknown by itself, and likely to load if it is no larger than before', async () => {
    expect(outlookOf(await alone(gameSdat({ groups: [] }), 'seq2'))).toBe('unknown');
    expect(await judged('seq2', replace(longSseq(1)))).toMatchObject({
      outlook: 'likely to load',
      troubles: '',
    });
  });

  it('is at risk if it grows, and so is its group', async () => {
    const { outlook, troubles } = await judged('seq2', replace(longSseq(99)));
    expect(outlook).toBe('at risk');
    expect(troubles).toMatch(
      /^seq2 unknown: .* 480 more than before.*\ngroup0 unknown: .* 480 more than before/,
    );
  });

  it('puts the other songs at risk overall when its group grows', async () => {
    const { archive } = await judged('seq2', replace(longSseq(99)));
    const verdicts = verdictsOnChange(archive, 'seq0', () => gameSdat());
    expect([outlookOf(verdicts[0]), overallOutlook(verdicts)]).toEqual(['will load', 'at risk']);
  });

  it('is at risk on another bank', async () => {
    const bank = [
      { slot: SBNK_SLOT, bytes: makeSbnk([0, 0], [0, 0]) },
      { slot: 0, bytes: makeSwar(7) },
    ];
    expect((await judged('seq2', replace(undefined, bank))).troubles).toContain('Its bank was BANK_FIELD');
  });
});

describe('a reference that leads nowhere', () => {
  it.each([
    [{ banks: [banks[0]] }, 'no bank 2'],
    [{ waveArchives: waveArchives.slice(0, 2) }, 'wave archive 2'],
  ])('stops a song for certain: %#', async (changes, reason) => {
    const verdict = await alone(gameSdat(changes), 'seq2');
    expect([outlookOf(verdict), verdict.findings[0].message]).toEqual([
      'will not play',
      expect.stringContaining(reason),
    ]);
  });

  it('stops a group', async () => {
    const [group] = (await openBytes(gameSdat({ sequences: [sequences[0]] }))).records.checker().rest();
    expect(group.findings).toMatchObject([
      { severity: 'error', message: expect.stringContaining('sequence 2') },
    ]);
  });
});

describe('notes that are not heard', () => {
  const chord = (size) =>
    assembleText(
      `notewait_off\n${Array.from({ length: size }, (_, index) => `cn${3 + (index % 3)} 100, 96\n`).join('')}wait 96\nfin\n`,
    );

  it.each([
    [
      'a program that the bank lacks',
      replace(assembleText('cn4 99, 9\nwait 9\nprg 7\ncn4 99, 9\nwait 9\nfin\n')),
      '1 of its 2 notes make no sound. The bank has no program 7',
    ],
    ['too many at once', replace(chord(20)), 'Of its 20 notes, 4 are cut short, because too many'],
    [
      'a jump out of the file',
      replace(assembleText('Top:\nwait 9\njump Top\n').fill(0x77, 0x1f, 0x21)),
      'an error at 0x001',
    ],
    ['the volume 0', set({ volume: 0 }), 'volume 0'],
    ['a player that plays nothing', set({ maxSequences: 0 }), 'plays no songs'],
  ])('are counted: %s', async (_, change, text) => {
    expect((await judged('seq0', change)).troubles).toContain(text);
  });

  it('are blamed on the channel mask if that is why', async () => {
    const { troubles } = await judged('seq2', replace(chord(6)));
    expect(troubles).toContain(
      "Of its 6 notes, 2 are cut short, with its player's channel mask 0x00F0. With all 16 channels, 0 would",
    );
  });

  it("are only remarked on in a game's own songs", async () => {
    const { findings } = await alone((await judged('seq0', replace(chord(20)))).bytes, 'seq0');
    expect(findings.map(({ topic, severity }) => `${topic} ${severity}`)).toEqual([
      'memory info',
      'channels info',
    ]);
  });
});

it('reports on a whole archive with its troubles first', async () => {
  const { archive } = await judged('seq3', replace(longSseq(400)));
  const lines = reportLines(await checkArchive(archive, {}, UNWATCHED));
  expect(lines[0]).toBe('5 songs checked: 1 unlikely to play, 3 likely to load, 1 will load.');
  expect(lines[2]).toMatch(/^seq3 TITLE_AGAIN: unlikely to play, \d+ bytes$/);
});
