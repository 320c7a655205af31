import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { describeBase, writePatch } from '../../../../../core/kit/patches/patch';
import { findOnPath } from '../../../../rig/project.mjs';
import { noise } from '../../../../support/archives';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { applyBps } from '../../../../support/modding';

function applyXdelta(source, patch) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bytescore-patch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(path.join(folder, 'source'), source);
  return execFileSync('xdelta3', ['-d', '-c', '-s', 'source'], {
    cwd: folder,
    input: patch,
    maxBuffer: 1 << 26,
  });
}

describe.each([
  ['a.BPS', applyBps, true],
  ['a.xdelta', applyXdelta, findOnPath('xdelta3') !== undefined],
])('the patch %s', (name, apply, canApply) => {
  it.runIf(canApply)('turns any file into any other', () => {
    const files = mutationsOf(concatBytes([noise(700), new Uint8Array(90), noise(300)]));
    const property = fc.property(files, files, (source, target) => {
      expect(Buffer.compare(apply(source, writePatch(name, source, target)), target)).toBe(0);
    });
    fc.assert(property, fuzzOptions(25));
  });

  it.runIf(canApply)('is small where a large file has moved', () => {
    const source = noise(18 << 20);
    const moved = source.subarray(999, 9 << 20);
    const target = concatBytes([source, [1, 2, 3], moved]).fill(255, 999, 9 << 20);
    const patch = writePatch(name, source, target);
    expect([Buffer.compare(apply(source, patch), target), patch.length < 300]).toEqual([0, true]);
  });
});

it("names a patch's base by its size and CRC-32", () => {
  expect(describeBase(Buffer.from('123456789'))).toMatch(/ 9 bytes .* CBF43926/);
});
