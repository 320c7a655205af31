import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hexBytes } from '../../../../../core/base/numbers';
import { openFile } from '../../../../../core/files/open-file';
import { expectOpensOrIsRefused } from '../../../../support/archive-fuzz';
import { memoryFolder } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { drums, effects, trackerSave, tune } from '../../../../support/tracker';

const open = (bytes) => openFile({ name: 'theme.atm', bytes }, memoryFolder({}));
const bytesOf = async (save) => hexBytes((await open(trackerSave(save))).songs[0].load().bytes);
const edited = (bytes, from, to) =>
  new TextEncoder().encode(new TextDecoder().decode(bytes).replace(from, to));

const SONG = {
  patterns: [tune(7, [25, 25, -1, 30]), drums(2, 8, ['snare', null, null, 'tick', 'snare'])],
  channels: [[7, 7, 7, 7], [], [], [2]],
  channelEffects: { 0: effects({ 0: [48], 3: [], 20: ['20'] }) },
  placedEffects: { 0.3: effects({ 9: [-12], 11: [] }) },
};
const META = { name: 'Boss <1>', songRepeat: true };

describe('a tracker save', () => {
  it('of the first version gives a classic song, read-only and named after its file', async () => {
    const archive = await open(trackerSave(SONG));
    expect(archive).toMatchObject({ diagnostics: [], songs: [{ name: 'theme' }] });
    expect(archive.rebuild).toBeUndefined();
    expect(archive.songs[0].load().format.id).toBe('atm');
    expect(await bytesOf(SONG)).toBe(
      [
        '08 00 00 0E 00 0F 00 10 00 13 00 1A 00 20 00 27 00 00 01 02 03',
        '40 30 9D 14 FD 02 06 4C F4 FC 06 4D 43 9F',
        '9F 9F FC 07 9F',
        '40 20 41 F0 A1 43 FE 40 20 A0 40 00 FE',
        '19 A1 00 A0 1E A0 FE',
        'FC 04 A0 FC 05 FC 04 A1 FE',
      ].join(' '),
    );
  });

  it('of the second version gives an ATMlib2 song, whose channels loop unless they are empty', async () => {
    const save = { patterns: [tune(0, [1])], channels: [[0, 0]], meta: META };
    const [entry] = (await open(trackerSave(save))).songs;
    expect([entry.name, entry.load().format.id]).toEqual(['Boss <1>', 'atm2']);
    expect(await bytesOf(save)).toBe(
      '03 05 11 00 17 00 18 00 19 00 1A 00 04 00 01 02 03 92 04 01 80 00 61 61 61 61 01 40 61',
    );
  });

  it.each([
    [undefined, [true, true, 4, 7, 2], '47 47 62'],
    [undefined, [false, false, 4, 7, 2], '47 47 02'],
    [META, [false, true, 4, 7, 2], '94 02 47'],
    [META, [true, false, 4, 7, 2], '94 62 47'],
  ])('packs an arpeggio as its version does: %j %j', async (meta, values, command) => {
    const channelEffects = { 0: effects({ 7: values }) };
    expect(await bytesOf({ patterns: [], channels: [], channelEffects, meta })).toContain(command);
  });

  it('has a command for every effect and drum in both versions', async () => {
    const all = effects(Object.fromEntries(Array.from({ length: 22 }, (_, bit) => [bit, [1, 1]])));
    const patterns = [drums(0, 8, ['tick', 'snare', 'shake', 'short_crash', 'crash'])];
    for (const meta of [undefined, { name: '' }]) {
      const archive = await open(
        trackerSave({ patterns, channels: [[0]], channelEffects: { 0: all }, meta }),
      );
      const { format, bytes } = archive.songs[0].load();
      const { rows, diagnostics } = format.decode(bytes, 0);
      expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      const commands = rows.filter(({ opcode }) => opcode.kind !== 'header');
      expect(commands.findIndex(({ opcode }) => opcode.flow === 'end')).toBe(23);
    }
  });

  it.each([
    [
      { patterns: [tune(0, Array(33).fill(5))], channels: [[0]], meta: META },
      /"Tune 0" has a note or rest of 33 ticks/,
    ],
    [{ patterns: [], channels: [[], [9]] }, /Channel 1 plays pattern "9", which the save lacks/],
    [{ patterns: [tune(0, [1])], channels: [Array(257).fill(0)] }, /257 times running/],
  ])('warns of what will not play as it was written', async (save, message) => {
    const { diagnostics } = await open(trackerSave(save));
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringMatching(message) }]);
  });

  it.each([
    [trackerSave(SONG).subarray(0, 200), /cut short or damaged: .* character 200/],
    [edited(trackerSave(SONG), '"active":30', '"active":64'), /"tracks.0.notes.3.active" cannot be "64"/],
    [edited(trackerSave(SONG), '"snare"', '"gong"'), /"tracks.1.notes.0" cannot be "gong"/],
    [edited(trackerSave(SONG), '"tracks"', '"other"'), /no list of patterns/],
    [new TextEncoder().encode('{"fx":[],"channels":[[],[],[],[]],"tracks":[]}'), /older than May 2017/],
    [
      trackerSave({ patterns: Array.from({ length: 252 }, (_, id) => tune(id, [1])), channels: [] }),
      /256 tracks/,
    ],
  ])('is refused with the cause when it is damaged', (bytes, message) =>
    expect(open(bytes)).rejects.toThrow(message),
  );

  it('opens or is refused, whatever is done to it', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf(trackerSave(SONG), trackerSave({ ...SONG, meta: META })), (bytes) =>
        expectOpensOrIsRefused('theme.atm', bytes),
      ),
      fuzzOptions(200),
    ));
});
