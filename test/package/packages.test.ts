import { unzipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { familyOf, FORMATS } from '../../core/files/registry';
import { ROOT, runNpm, runProgram, VSIX } from '../rig/project.mjs';
import { scratchFolder } from '../rig/workbench.mjs';

const QUIET = { stdio: ['ignore', 'ignore', 'inherit'] };
let scratch;
beforeAll(() => (scratch = scratchFolder()));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe('the .vsix', () => {
  it('is under 3 MiB', () => {
    expect(statSync(VSIX).size).toBeLessThan(3 * 1024 * 1024);
  });

  it('has each format in the file of its family, and none in the page itself', () => {
    const files = unzipSync(readFileSync(VSIX));
    const holds = (name, text) => Buffer.from(files[`extension/dist/${name}.js`]).includes(text);
    for (const { id, about } of FORMATS) {
      // The start may be put together from a game's name.
      const words = about.match(/[A-Za-z ]{24}/g)[1];
      const homes = [holds(`formats/${familyOf(id)}`, words), holds('webview', words)];
      expect(homes, id).toEqual([true, false]);
    }
  });

  it('has no link that leads nowhere, and none in its README, where VS Code cannot follow them', () => {
    const files = unzipSync(readFileSync(VSIX));
    const linksIn = (name) =>
      [
        ...Buffer.from(files[name])
          .toString()
          .matchAll(/\]\((?!https:|command:|#)([^)#]+)/g),
      ].map(([, target]) => path.posix.join(name, '..', target));
    const readme = Object.keys(files).find((name) => name.toLowerCase() === 'extension/readme.md');
    expect(linksIn(readme)).toEqual([]);
    const links = Object.keys(files)
      .filter((name) => name.endsWith('.md'))
      .flatMap(linksIn);
    expect(links).toContain('extension/docs/editor.md');
    expect(links.filter((target) => !(target in files))).toEqual([]);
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
  /** Installs globally, as the manual says to, but under a scratch prefix. */
  function disassembleAfterInstalling(name, specifier) {
    const prefix = path.join(scratch, name);
    const options = ['--global', `--prefix=${prefix}`, '--loglevel=error', '--no-audit', '--prefer-offline'];
    runNpm(['install', ...options, specifier], { cwd: scratch, ...QUIET });
    const program = path.join(prefix, process.platform === 'win32' ? 'bytescore.cmd' : 'bin/bytescore');
    const output = path.join(prefix, 'song.smft');
    runProgram(program, ['disasm', path.join(ROOT, 'examples/victory.sseq'), '-o', output], QUIET);
    return readFileSync(output, 'utf8');
  }

  it('works from npm pack', () => {
    runNpm(['pack', '--silent', '--pack-destination', scratch], QUIET);
    const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
    expect(disassembleAfterInstalling('packed', path.join(scratch, tarball))).toContain('.format sseq');
  });

  it('works from a git URL', () => {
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
