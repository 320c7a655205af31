// Builds dist/. Arguments: `--dev` keeps names and adds source maps; bundle names build only those.
// BYTESCORE_OUTDIR puts the bundles elsewhere, for tests that run side by side.
import { build, transform } from 'esbuild';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const dev = process.argv.includes('--dev');
const outdir = path.resolve(import.meta.dirname, process.env.BYTESCORE_OUTDIR ?? 'dist');
const only = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const output = { minify: !dev, sourcemap: dev && 'inline', logLevel: 'warning' };

function bundle(entryPoints, options) {
  const common = { absWorkingDir: import.meta.dirname, bundle: true, metafile: true, external: ['vscode'] };
  return build({ ...common, ...output, entryPoints, outdir, ...options });
}

const BROWSER = {
  platform: 'browser',
  format: 'iife',
  target: 'es2022',
  mainFields: ['browser', 'module', 'main'],
};

function forBrowser(name, entry, options) {
  return bundle({ [name]: entry }, { ...BROWSER, ...options });
}

/**
 * Puts what is imported on demand in files of its own, so that Node parses only what is used. esbuild splits only
 * ES modules and VS Code loads only CommonJS, so each piece is converted afterwards.
 */
async function forNode(entryPoints) {
  const target = { platform: 'node', target: 'node20' };
  const pieces = { format: 'esm', splitting: true, chunkNames: 'chunks/[name]-[hash]', write: false };
  const result = await bundle(entryPoints, { ...target, ...pieces, mainFields: ['module', 'main'] });
  rmSync(path.join(outdir, 'chunks'), { recursive: true, force: true });
  mkdirSync(path.join(outdir, 'chunks'), { recursive: true });
  for (const { path: file, text } of result.outputFiles) {
    const { code } = await transform(text, {
      ...output,
      ...target,
      format: 'cjs',
      // No export ever changes, and hot loops call plain properties much faster than getters.
      footer: 'module.exports = { __esModule: true, ...module.exports };',
      supported: { 'dynamic-import': false },
    });
    writeFileSync(file, code);
  }
  chmodSync(path.join(outdir, 'cli.js'), 0o755);
  return result;
}

/** What a format loads on demand serves opening and importing, which the host does. A page needs only a bank's maker. */
const withoutHostParts = {
  name: 'without-host-parts',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ kind, path: name }) =>
      kind === 'dynamic-import' && !name.endsWith('/maker') ? { external: true } : undefined,
    ),
};

const builds = {
  // These two share their pieces.
  'extension cli': () => forNode({ extension: 'extension/extension.ts', cli: 'cli/main.ts' }),
  // The one file that imports from Node is never loaded in a browser.
  'extension.web': (name) =>
    forBrowser(name, 'extension/extension.ts', { format: 'cjs', external: ['vscode', 'node:*'] }),
  // A module is compiled while it streams in. Wrapped in a function, it would be parsed again on the page's thread.
  webview: (name) =>
    forBrowser(name, 'webview/main.tsx', {
      format: 'esm',
      splitting: true,
      chunkNames: '[name]',
      loader: { '.ttf': 'file' },
      assetNames: '[name]',
    }),
  // Each stands alone, with its own copy of the helpers that it uses, so that a page fetches just one more file.
  formats: (name) => {
    const families = readdirSync(`${import.meta.dirname}/core/formats`, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map((folder) => [`${name}/${folder.name}`, `core/formats/${folder.name}/index.ts`]);
    return bundle(Object.fromEntries(families), { ...BROWSER, format: 'esm', plugins: [withoutHostParts] });
  },
  worklet: (name) => forBrowser(name, 'webview/worklet/processor.ts', { plugins: [withoutHostParts] }),
  'worklet-soundfont': (name) => forBrowser(name, 'webview/worklet/sound-font.ts'),
};

const results = await Promise.all(
  Object.entries(builds)
    .filter(([names]) => only.length === 0 || names.split(' ').some((name) => only.includes(name)))
    .map(([name, run]) => run(name)),
);

/** The licence of every package that has code in a bundle. THIRD-PARTY-NOTICES.md sums them up. */
function licences() {
  const used = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.entries(inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0));
  const folders = new Set(
    used.flatMap(([file]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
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

if (only.length === 0) writeFileSync(path.join(outdir, 'third-party-licences.txt'), licences());
