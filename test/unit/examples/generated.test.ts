import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../rig/project.mjs';
import { generatedFiles } from '../../support/generated';

const files = generatedFiles();

it.each(Object.keys(files))('%s is what `npm run generate` makes', (name) => {
  expect(readFileSync(path.join(ROOT, name)).equals(Buffer.from(files[name]))).toBe(true);
});

it('keeps no reference page for a format that is gone', () => {
  expect(
    readdirSync(path.join(ROOT, 'docs/reference')).filter((name) => !(`docs/reference/${name}` in files)),
  ).toEqual([]);
});
