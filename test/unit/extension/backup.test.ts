import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/base/bytes';
import { decodeBackup, encodeBackup, fingerprintOf } from '../../../extension/document/backup';
import { applyChanges, changesBetween } from '../../../extension/document/part-changes';
import { noise } from '../../support/archives';

const fixture = (version) =>
  new Uint8Array(readFileSync(new URL(`../../fixtures/backup-version-${version}.bin`, import.meta.url)));
const parts = (...contents) => contents.map((bytes) => ({ name: 'part', bytes }));

describe('a backup of a whole file', async () => {
  const backup = { bytes: Uint8Array.of(1, 2, 3), diskFingerprint: await fingerprintOf(Uint8Array.of(9)) };

  it('is read and written as version 1 did', () => {
    expect(decodeBackup(fixture(1))).toEqual(backup);
    expect(encodeBackup(backup)).toEqual(fixture(1));
  });

  it('is refused if cut short or of another version', () => {
    expect(() => decodeBackup(fixture(1).subarray(0, 30))).toThrow('damaged');
    expect(() => decodeBackup(fixture(1).with(16, 3))).toThrow('Another release');
  });

  it('tells an empty file from none', async () => {
    expect(await fingerprintOf(new Uint8Array())).not.toEqual(await fingerprintOf(undefined));
  });
});

describe('a backup of changes', async () => {
  const [other, old] = [noise(1000, 1), noise(100_000, 2)];
  const changed = concatBytes([old.subarray(0, 500), [1, 2, 3], new Uint8Array(64), old.subarray(500)]);
  const stored = encodeBackup({ changes: await changesBetween(parts(other, old), parts(other, changed)) });

  it('holds only the change', () => expect(stored.length).toBeLessThan(400));

  it('is read as version 2 wrote it, wherever its part now lies', async () => {
    for (const { changes } of [decodeBackup(fixture(2)), decodeBackup(stored)]) {
      expect(await applyChanges(parts(other, old), changes)).toEqual([{ part: 1, bytes: changed }]);
      expect(await applyChanges(parts(old, other), changes)).toEqual([{ part: 0, bytes: changed }]);
    }
  });

  it('is not applied to other bytes', async () => {
    expect(
      await applyChanges(parts(other, old.with(9, ~old[9])), decodeBackup(stored).changes),
    ).toBeUndefined();
  });

  it('stands by itself if what is on disk is not known', async () => {
    const changes = await changesBetween([], parts(changed));
    expect(await applyChanges(parts(other), changes)).toEqual([{ part: 0, bytes: changed }]);
  });

  it('is refused wherever it is cut', () => {
    for (let size = 0; size < stored.length; size++)
      expect(() => decodeBackup(stored.subarray(0, size))).toThrow('damaged');
  });
});
