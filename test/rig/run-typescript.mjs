// Runs the `main` of a TypeScript module, which Node 20 cannot load by itself. Further arguments go to it.
import { build } from 'esbuild';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { CACHE } from './project.mjs';

const [entry, ...args] = process.argv.slice(2);
const outfile = path.join(CACHE, 'scripts', `${path.basename(entry, '.ts')}.mjs`);
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  sourcemap: 'inline',
});
// The bundle lies two folders below the root, as the test modules do, so their relative paths still hold.
const { main } = await import(pathToFileURL(outfile));
await main(args);
