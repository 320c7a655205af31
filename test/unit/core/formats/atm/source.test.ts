import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../../../core/base/decode-text';
import { hexBytes } from '../../../../../core/base/numbers';
import { hoverAt } from '../../../../../core/files/source-hover';
import { mayHoldSong } from '../../../../../core/formats/atm/container/glance';
import { library, roleOfMacro } from '../../../../../core/formats/atm/container/library';
import { atm } from '../../../../../core/formats/atm';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { exampleBytes } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { looseSong } from '../../../../support/songs';
import { EXAMPLE_FORMATS } from './support';

const HEADER = decodeText(exampleBytes('song.h'));
const ONE_TRACK = '1, 0, 0, 0, 0, 0, 0';

const summaries = (text) =>
  atm.sourceReader.read(text).map(({ name, format, bytes }) => [name, format.id, hexBytes(bytes)]);

describe('song.h', () => {
  it('holds a sound song that loops, and an effect', () => {
    const songs = atm.sourceReader.read(HEADER);
    expect(songs).toMatchObject([
      { name: 'village', format: { id: 'atm' }, warnings: [] },
      { name: 'coin', format: { id: 'atm-track' }, warnings: [] },
    ]);
    const { listing, performance } = analyse(looseSong('atm', songs[0].bytes));
    expect(listing.diagnostics).toEqual([]);
    expect(performance.loop).toEqual({ startTick: 0, endTick: 288 });
  });

  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 with CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1 with CR', (text) => Buffer.from(`// café\n${text}`.replaceAll('\n', '\r'), 'latin1')],
  ])('reads the same in %s', (_, save) => {
    expect(summaries(decodeText(save(HEADER)))).toEqual(summaries(HEADER));
  });

  it('survives damage', () => {
    const check = (bytes) => {
      const text = decodeText(bytes);
      const songs = atm.sourceReader.read(text);
      for (const song of songs) expect(song.spans.length).toBe(song.bytes.length);
      for (let position = 0; position < text.length; position += 97) hoverAt(text, songs, position);
    };
    fc.assert(fc.property(mutationsOf(exampleBytes('song.h')), check), fuzzOptions());
  });
});

describe('finding songs', () => {
  it.each(EXAMPLE_FORMATS)('knows %s as a plain array of numbers', (name, format) => {
    const bytes = exampleBytes(name);
    expect(summaries(`unsigned char tune[] = { /* count */ ${bytes.join(', ')} };`)).toEqual([
      ['tune', format, hexBytes(bytes)],
    ]);
  });

  it.each([
    ['ATM_SFX_TRACK(tune, ATM_VOL(9), ATM_NOTE_C2_)', 'atm-track', '40 09 02 9F'],
    [
      `Song tune[] = { ${ONE_TRACK}, ATM_CUE(3), ATM_STOP_CHAN };`,
      'atm-later',
      '01 00 00 00 00 00 00 57 03 9F',
    ],
    [
      'byte tune[] = { ATM_SCORE_FMT_MINIMAL_MONO, ATM_CMD_M_ARPEGGIO_ON(0x47, 1), ATM_CMD_M_DELAY_TICKS_2(300), ATM_CMD_M_NOTECUT_ON(2), ATM_CMD_M_VIBRATO_ON(5, 4), ATM_CMD_I_STOP };',
      'atm2',
      '00 94 01 47 95 01 2B 84 42 A6 01 05 03 61',
    ],
  ])('lets the macros name the format of %s', (text, format, bytes) => {
    expect(summaries(text)).toEqual([['tune', format, bytes]]);
  });

  it.each([
    'int main(void) { int primes[] = { 2, 3, 5 }; return primes[0]; }',
    'const uint8_t PROGMEM sprite[] = { 8, 8, 0x00, 0x00, 0x7E, 0xFE };',
    'enum { ATM_PIN_LENGTH = 4 }; char pin[] = { ATM_PIN_LENGTH };',
  ])('does not even parse %s', (text) => {
    expect(mayHoldSong(text)).toBe(false);
  });

  it.each([
    'const uint8_t PROGMEM mask[] = { 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 };',
    'Song playlist[] = { { "One", 1 }, { "Two", 2 } };',
    'const uint8_t pattern[] = { ATM_CMD_I_NOTE_OFF, ATM_CMD_M_SET_VOLUME(9), ATM_CMD_I_DELAY_1_TICK, ATM_CMD_I_STOP };',
  ])('finds no song in %s', (text) => {
    expect(atm.sourceReader.read(text)).toEqual([]);
  });

  it('tells apart arrays of one name', () => {
    const effect = 'byte beep[] = { ATM_STOP_CHAN };';
    expect(summaries(`namespace A { ${effect} } namespace B { ${effect} }`).map(([name]) => name)).toEqual([
      'beep',
      'beep.2',
    ]);
  });
});

describe('problems', () => {
  it.each([
    [HEADER.replace('ATM_NOTE_F5', 'ATM_NOTE_H5'), /^Line 86: "ATM_NOTE_H5" is not defined/],
    [HEADER.replace('ATM_VOL(63),', 'ATM_VOL(63)'), /^Line 84: Expected "," or "}" before "ATM_SL_VOL"/],
    ['byte tune[] = { 2, 0, 0, 3, 0, 1, 0, 0, 0, 0x40, LOUD };', /^Line 1: "LOUD"/],
    ['byte tune[60000] = { ATM_STOP_CHAN };'.repeat(9), /padded past the limit/],
    ['byte tune[1000000000] = { ATM_STOP_CHAN };', /at most 65536/],
    [
      `#define F(x) x, x\nbyte tune[] = { ${'F('.repeat(30)}ATM_STOP${')'.repeat(30)} };`,
      /^Line 2: .* limit/,
    ],
  ])('says why a song cannot be read: %#', (text, reason) => {
    expect(atm.sourceReader.read(text).at(-1).fault.message).toMatch(reason);
  });

  it.each([
    ['byte tune[] = { ATM_DELAY(65), ATM_STOP_CHAN };', /ATM_DELAY takes 1 to 64 ticks. With 65/],
    ['byte tune[] = { ATM_VOL(300), ATM_STOP_CHAN };', /300 does not fit in a byte/],
    [`uint16_t tune[] = { ${ONE_TRACK}, 10, 0xA5, 0x9F };`, /Declare it as uint8_t/],
  ])('warns of %s', (text, warning) => {
    expect(atm.sourceReader.read(text)[0].warnings).toMatchObject([
      { message: expect.stringMatching(warning) },
    ]);
  });
});

describe('hovers', () => {
  const hoverOn = (text, needle, shift = 0) =>
    hoverAt(text, atm.sourceReader.read(text), text.indexOf(needle) + shift);

  it.each([
    ['ATM_SET_TEMPO(30)', 'Tempo: 60.1 ticks a second'],
    ['ATM_NOTE_A4', 'G#5 (ATM_NOTE_A4)'],
    ['QUARTER),', 'Wait 24 ticks'],
    ['ATM_REPEAT', 'Play track 6 twice'],
    ['0, ATM_DELAY', 'End the sounding note'],
    ['35, 0', 'Starts 35 bytes into the commands (track 2)'],
  ])('explains %s', (needle, meaning) => {
    expect(hoverOn(HEADER, needle).documentation.meaning).toBe(meaning);
  });

  it('draws attention to the operand under the pointer', () => {
    const { span, documentation } = hoverOn(HEADER, '6),  // Once');
    expect(HEADER.slice(...span)).toBe('6');
    expect(documentation.operands.map(({ focused }) => focused)).toEqual([false, true]);
  });

  it('explains a list where it is defined', () => {
    const text =
      '#define BODY { 0x74, 64, ATM_CMD_I_STOP }\nstruct s { byte f, p[3]; } e = { ATM_SCORE_FMT_MINIMAL_MONO, BODY };';
    expect(hoverOn(text, '0x74').documentation.meaning).toBe('Volume: 50%, -6 dB');
  });

  it('says nothing of other text', () => {
    expect(hoverOn(HEADER, 'Number of tracks')).toBeUndefined();
  });

  it('knows the command of every macro, even outside a song', () => {
    const unknown = [...library().keys()]
      .filter(roleOfMacro)
      .filter((name) => !hoverOn(`f(${name});`, name, 3));
    expect(unknown).toEqual(['ATM_SFX_TRACK']);
  });
});
