import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { faultOfFile, faultOfImport } from '../rig/floors-rule.mjs';
import { ROOT } from '../rig/project.mjs';

describe('the lint rule', () => {
  it.each([
    ['core/song/a.ts', 'core/kit/b'],
    ['core/files/registry.ts', 'core/formats/one'],
    ['core/formats/one/index.ts', 'core/formats/one/synth/voice'],
    ['core/formats/one/synth/voice.ts', 'core/formats/one/synth'],
    ['cli/a.ts', 'core/base/b'],
  ])('lets %s import %s', (file, imported) => expect(faultOfImport(file, imported)).toBeUndefined());

  it.each([
    ['core/model/a.ts', 'core/kit/b', /not below it/],
    ['core/song/a.ts', 'core/formats/one', /not below it/],
    ['core/formats/one/index.ts', 'core/formats/two/layout', /not below it/],
    ['cli/a.ts', 'extension/b', /not below it/],
    ['cli/a.ts', 'core/formats/one', /Only core\/files/],
    ['core/files/a.ts', 'core/formats/one/layout', /through its index/],
    ['core/formats/one/layout.ts', 'core/formats/one/decode/rows', /above it/],
    ['core/formats/one/synth/voice.ts', 'core/formats/one', /above it/],
  ])('keeps %s from importing %s', (file, imported, fault) =>
    expect(faultOfImport(file, imported)).toMatch(fault),
  );

  it('refuses a file on no floor, and a part with a name of its own', () => {
    expect(faultOfFile('core/extras/a.ts')).toMatch(/none of the floors/);
    expect(faultOfFile('core/formats/one/tone/a.ts')).toMatch(/no part named "tone"/);
    expect(faultOfFile('core/formats/one/synth.ts')).toBeUndefined();
  });
});

/** Every import within core, as the folders at its two ends. */
function importsBetweenFolders() {
  const files = readdirSync(path.join(ROOT, 'core'), { recursive: true })
    .map((name) => `core/${name.replaceAll(path.sep, '/')}`)
    .filter((name) => name.endsWith('.ts'));
  return files.flatMap((file) =>
    [...readFileSync(path.join(ROOT, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(
      ([, source]) => {
        const target = path.posix.join(file, '..', source, '.');
        const isFile = existsSync(path.join(ROOT, `${target}.ts`));
        return [path.posix.dirname(file), isFile ? path.posix.dirname(target) : target];
      },
    ),
  );
}

/** What is left of the arrows once those that lie on no circle are gone. */
function circlesOf(arrows) {
  const [starts, ends] = [0, 1].map((end) => new Set(arrows.map((arrow) => arrow[end])));
  const kept = arrows.filter(([from, to]) => from !== to && ends.has(from) && starts.has(to));
  if (kept.length < arrows.length) return circlesOf(kept);
  return [...new Set(kept.map((arrow) => arrow.join(' -> ')))];
}

describe('the folders of core', () => {
  const arrows = importsBetweenFolders();

  it('would show a circle', () => {
    const upward = ['core/model', 'core/kit'];
    expect(circlesOf([...arrows, upward])).toContain('core/model -> core/kit');
  });

  it.each([3, 4, 5])('do not import each other, even indirectly, when seen %i deep', (depth) => {
    const cut = (folder) => folder.split('/').slice(0, depth).join('/');
    expect(circlesOf(arrows.map((arrow) => arrow.map(cut)))).toEqual([]);
  });
});
