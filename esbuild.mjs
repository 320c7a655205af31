// Builds dist/. Arguments: `--dev` keeps names and adds source maps; bundle names build only those.
// BYTESCORE_OUTDIR puts the bundles elsewhere, for tests that run side by side.
import { build } from 'esbuild';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const dev = process.argv.includes('--dev');
const outdir = process.env.BYTESCORE_OUTDIR ?? 'dist';
const only = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));

/** Leaves the SoundFont player in a file of its own, so that Node parses it only when it is used. */
const separateSoundFont = {
  name: 'separate-sound-font',
  setup(bundler) {
    bundler.onResolve({ filter: /soundfont\/load$/ }, () => ({ path: './soundfont.js', external: true }));
  },
};

const node = { platform: 'node', format: 'cjs', target: 'node20', supported: { 'dynamic-import': false } };
const browser = { platform: 'browser', format: 'iife', target: 'es2022' };

const bundles = {
  extension: { ...node, entry: 'extension/extension.ts', plugins: [separateSoundFont] },
  'extension.web': { ...browser, entry: 'extension/extension.ts', format: 'cjs' },
  cli: { ...node, entry: 'cli/main.ts', plugins: [separateSoundFont] },
  soundfont: { ...node, entry: 'core/soundfont/load.ts' },
  webview: { ...browser, entry: 'webview/main.tsx', loader: { '.ttf': 'file' }, assetNames: '[name]' },
  worklet: { ...browser, entry: 'webview/worklet/processor.ts' },
  'worklet-soundfont': { ...browser, entry: 'webview/worklet/sound-font.ts' },
};

const results = await Promise.allSettled(
  Object.entries(bundles)
    .filter(([name]) => only.length === 0 || only.includes(name))
    .map(([name, { entry, ...options }]) =>
      build({
        absWorkingDir: import.meta.dirname,
        entryPoints: { [name]: entry },
        outdir,
        bundle: true,
        metafile: true,
        external: ['vscode'],
        mainFields: [...(options.platform === 'browser' ? ['browser'] : []), 'module', 'main'],
        minify: !dev,
        sourcemap: dev && 'inline',
        logLevel: 'warning',
        ...options,
      }),
    ),
);

/** The licence of every package that has code in a bundle. THIRD-PARTY-NOTICES.md sums them up. */
function licences() {
  const inputs = results
    .flatMap(({ value }) => Object.values(value?.metafile.outputs ?? {}))
    .flatMap((output) => Object.entries(output.inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0));
  const folders = new Set(
    inputs.flatMap(([file]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const texts = [...folders].sort().map((relative) => {
    const folder = `${import.meta.dirname}/${relative}`;
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [
      `== ${name} ${version} (${license})`,
      ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8')),
    ];
  });
  return texts.flat().join('\n\n');
}

if (only.length === 0) writeFileSync(`${import.meta.dirname}/dist/third-party-licences.txt`, licences());
const cli = `${import.meta.dirname}/dist/cli.js`;
if (existsSync(cli)) chmodSync(cli, 0o755);
if (results.some(({ status }) => status === 'rejected')) process.exitCode = 1;
