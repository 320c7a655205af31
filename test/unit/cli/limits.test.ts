import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { formatById } from '../../../core/files/registry';
import { LIMITS } from '../../../core/model/limits';
import { assembleText } from '../../support/assembly';
import { cliWorkspace } from '../../support/cli';
import { exampleBytes } from '../../support/corpus';

const MIB = 2 ** 20;

/** Runs in a process whose heap is too small for what the file asks for. */
function underCap(megabytes, name, content, ...args) {
  const env = { NODE_OPTIONS: `--max-old-space-size=${megabytes}` };
  const { status, stdout, stderr } = cliWorkspace({ [name]: content }).runWith({ env }, ...args, name);
  return { status, said: stderr + stdout };
}

const expectSaid = (result, status, pattern) =>
  expect(result).toEqual({ status, said: expect.stringMatching(pattern) });

describe('past a limit, under a heap cap', () => {
  it('a sequence that is too large is refused', () => {
    const bytes = Buffer.concat([exampleBytes('victory.sseq'), Buffer.alloc(8 * LIMITS.sequenceBytes)]);
    bytes.writeUInt32LE(bytes.length, 8);
    bytes.writeUInt32LE(bytes.length - 16, 20);
    expectSaid(underCap(64, 'large.sseq', bytes, 'list'), 1, /too large for a sequence/);
  });

  it('a rip that inflates to 256 MiB is refused', () => {
    const packed = deflateSync(Buffer.alloc(256 * MIB));
    const header = Buffer.alloc(16);
    header.write('PSF\x11', 'latin1');
    header.writeUInt32LE(packed.length, 8);
    expectSaid(
      underCap(64, 'bomb.ssf', Buffer.concat([header, packed]), 'info'),
      1,
      /inflates to more than the limit/,
    );
  });

  it('macros that expand to a million million tokens are refused', () => {
    const macros = Array.from({ length: 40 }, (_, level) => `#define M${level + 1} M${level}, M${level}`);
    const text = [
      '#define M0 ATM_DELAY(1)',
      ...macros,
      'const uint8_t song[] PROGMEM = { M40, ATM_STOP_CHAN };',
    ];
    expectSaid(underCap(256, 'bomb.h', text.join('\n'), 'list'), 1, /limit/);
  });

  it('assembly text that is too long is refused', () => {
    expectSaid(
      underCap(256, 'long.smft', 'fin\n'.repeat(LIMITS.assemblyTokens), 'asm', '-o', 'out'),
      1,
      /limit/,
    );
  });

  it('a track that runs too many commands in one tick is stopped', () => {
    const text = 'loop_start 255\nloop_start 255\nloop_start 255\npan 64\nloop_end\nloop_end\nloop_end\nfin';
    expectSaid(
      underCap(64, 'spin.sseq', assembleText(text), 'info'),
      0,
      new RegExp(LIMITS.commandsPerTick.toLocaleString('en').replace(',', ',?')),
    );
  });

  it('a song that lasts for months is cut', () => {
    expectSaid(
      underCap(64, 'slow.sseq', assembleText('tempo 1\nwait 16000000\nfin'), 'info'),
      0,
      /limit of 60 minutes/,
    );
  });

  it.each([
    ['cn4 1, 1', /limit of \d+ notes/],
    ['prio 1', /limit of \d+ performed events/],
  ])('a song of too many times "%s" is cut', (command, limit) => {
    const text = `notewait_off\nloop_start 255\nloop_start 255\nloop_start 255\n${command}\nloop_end\nwait 1\nloop_end\nloop_end\nfin`;
    expectSaid(underCap(256, 'dense.sseq', assembleText(text), 'info'), 0, limit);
  });

  it.each([
    ['sseq', 'fin', [0xfd]],
    ['psx', 'program 0, 1\nend', [0x01, 0xc0, 0x01]],
    ['leapfrog', '.track Main\nMain: end', [0x81]],
  ])('the largest %s file is listed in part', (format, text, command) => {
    const empty = Buffer.from(assembleText(`.format ${format}\n${text}`));
    const header = empty.subarray(0, formatById(format).decode(empty, 0).start);
    const body = Buffer.alloc(LIMITS.sequenceBytes - header.length, Buffer.from(command));
    expectSaid(
      underCap(256, 'largest', Buffer.concat([header, body]), 'info'),
      0,
      /list is cut at the limit/,
    );
  });

  it.each([
    'first-light.sseq',
    'effects.ssar',
    'sound_data.sdat',
    'night-drive.seq',
    'harbour-waltz.seq',
    'lily-pad.syn',
  ])('%s with huge sizes and counts in its header allocates nothing by them', (name) => {
    const bytes = exampleBytes(name).fill(0xfe, 8, 16).fill(0xfe, 20, 32);
    const { status, said } = underCap(64, name, bytes, 'info');
    expect([0, 1]).toContain(status);
    expect(said).not.toMatch(/internal|RangeError|heap/i);
  });
});
