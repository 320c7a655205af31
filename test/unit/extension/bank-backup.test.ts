import { zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { decodeBankBackup, encodeBankBackup } from '../../../extension/instruments/bank-backup';

const BACKUP = {
  changed: new Map([
    ['a.sbnk', Uint8Array.of(1, 2)],
    ['波.swar', Uint8Array.of(3)],
  ]),
  original: new Map([['a.sbnk', Uint8Array.of(1, 1)]]),
};

it("reads a bank's backup of version 1, and what it writes", () => {
  const stored = new Uint8Array(
    readFileSync(path.join(import.meta.dirname, '../../fixtures/bank-backup-1.zip')),
  );
  expect(decodeBankBackup(stored)).toEqual(BACKUP);
  expect(decodeBankBackup(encodeBankBackup(BACKUP))).toEqual(BACKUP);
});

it('refuses a backup of another version', () => {
  expect(() => decodeBankBackup(zipSync({ 'bytescore-bank-2': {} }))).toThrow('another version');
});
