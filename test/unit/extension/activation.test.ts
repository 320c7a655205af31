import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../../rig/project.mjs';

it('activation loads no format', async () => {
  const entry = 'extension/extension.ts';
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    metafile: true,
    write: false,
  });
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) {
      if (kind === 'import-statement') loaded.add(path);
    }
  }
  expect(loaded).toContain('extension/editor/providers.ts');
  expect([...loaded].filter((file) => file.startsWith('core/formats/') || file === 'fflate')).toEqual([]);
});
