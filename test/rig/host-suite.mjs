import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { CACHE, ROOT } from './project.mjs';

/** Bundles test/host into the `run()` module that VS Code calls. `grep` picks tests by title. */
export async function buildHostSuite(grep) {
  const folder = path.join(ROOT, 'test/host');
  const files = readdirSync(folder).filter((name) => name.endsWith('.test.ts'));
  const outfile = path.join(CACHE, `host-suite-${process.pid}.cjs`);
  const contents = `
    import Mocha from 'mocha';
    export async function run() {
      Mocha.reporters.Base.consoleLog = (...parts) => console.log(require('node:util').format(...parts));
      const mocha = new Mocha({ timeout: 60000, color: false, grep: ${JSON.stringify(grep)} });
      mocha.suite.emit('pre-require', globalThis, 'test/host', mocha);
      ${files.map((name) => `await import('./${name}');`).join('\n')}
      const failures = await new Promise((resolve) => mocha.run(resolve));
      if (failures > 0) throw new Error(failures + ' in-host tests failed');
    }`;
  await build({
    stdin: { contents, resolveDir: folder },
    outfile,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
    sourcemap: 'inline',
    logLevel: 'error',
  });
  return outfile;
}
