import { unzipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { familyOf, FORMATS } from '../../core/files/registry';
import { ROOT, runNpm, VSIX } from '../rig/project.mjs';
import { scratchFolder } from '../rig/workbench.mjs';

const QUIET = { stdio: ['ignore', 'ignore', 'inherit'] };
let scratch;
beforeAll(() => (scratch = scratchFolder()));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe('the .vsix', () => {
  it('is under 2 MiB', () => {
    expect(statSync(VSIX).size).toBeLessThan(2 * 1024 * 1024);
  });

  it('has each format in the file of its family, and none in the page itself', () => {
    const files = unzipSync(readFileSync(VSIX));
    const holds = (name, text) => Buffer.from(files[`extension/dist/${name}.js`]).includes(text);
    for (const { id, about } of FORMATS) {
      const words = /[A-Za-z ]{24}/.exec(about)[0];
      const homes = [holds(`formats/${familyOf(id)}`, words), holds('webview', words)];
      expect(homes, id).toEqual([true, false]);
    }
  });

  it('names every bundled package in its notices', () => {
    const files = unzipSync(readFileSync(VSIX));
    const text = (name) => Buffer.from(files[`extension/${name}`]).toString();
    const bundled = [...text('dist/third-party-licences.txt').matchAll(/^== (\S+)/gm)].map(
      ([, name]) => name,
    );
    expect(bundled).toContain('preact');
    expect(bundled.filter((name) => !text('THIRD-PARTY-NOTICES.md').includes(`\`${name}\``))).toEqual([]);
  });
});

describe('the command line, installed outside the checkout', () => {
  function disassembleAfterInstalling(name, specifier) {
    const cwd = path.join(scratch, name);
    mkdirSync(cwd);
    writeFileSync(path.join(cwd, 'package.json'), '{}');
    cpSync(path.join(ROOT, 'examples/victory.sseq'), path.join(cwd, 'song.sseq'));
    runNpm(['install', '--loglevel=error', '--no-audit', '--prefer-offline', specifier], { cwd, ...QUIET });
    const output = path.join(cwd, 'song.smft');
    runNpm(['exec', '--no', '--', 'bytescore', 'disasm', 'song.sseq', '-o', output], { cwd, ...QUIET });
    return readFileSync(output, 'utf8');
  }

  it('works from npm pack', () => {
    runNpm(['pack', '--silent', '--pack-destination', scratch], QUIET);
    const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
    expect(disassembleAfterInstalling('packed', path.join(scratch, tarball))).toContain('.format sseq');
  });

  it('works from a git URL', { timeout: 600_000 }, () => {
    // A repository of its own, since the checkout may have uncommitted work or no history at all.
    const repository = path.join(scratch, 'repository');
    const left = new Set(
      ['.git', 'node_modules', 'dist', '.vscode-test'].map((name) => path.join(ROOT, name)),
    );
    cpSync(ROOT, repository, { recursive: true, filter: (source) => !left.has(source) });
    const identity = [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
    ];
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      [...identity, 'commit', '-qm', 'Snapshot'],
    ]) {
      execFileSync('git', args, { cwd: repository, ...QUIET });
    }
    expect(disassembleAfterInstalling('cloned', `git+${pathToFileURL(repository)}`)).toContain(
      '.format sseq',
    );
  });
});
