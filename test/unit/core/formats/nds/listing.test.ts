import { describe, expect, it } from 'vitest';
import { hexBytes } from '../../../../../core/base/numbers';
import { formatById } from '../../../../../core/files/registry';
import { Instruction } from '../../../../../core/formats/nds/layout/instruction';
import { commandForms } from '../../../../../core/formats/nds/opcodes/commands';
import { readCommand } from '../../../../../core/kit/listing/commands';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { documentByte } from '../../../../../core/song/reading/documentation';
import { expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { expectPartition } from '../../../../support/fuzz';
import { assemble, looseSong } from '../../../../support/songs';
import { bytesOf, messagesOf, songOf, sseq } from './support';

const BODY = 0x1c;
const bodyOf = (text) => hexBytes(bytesOf(`.unpadded|${text}`).subarray(BODY));

function listed(text) {
  const song = songOf(`.unpadded|${text}`);
  const listing = sseq.decode(song.bytes, 0);
  const describer = new RowDescriber(sseq, song, listing);
  const rows = listing.rows.filter(({ offset }) => offset >= BODY);
  return { listing, describer, rows, statements: rows.map((row) => describer.statement(row)) };
}

describe('the opcode table', () => {
  it('sizes every opcode under every prefix as the driver does, and finds each form by name', () => {
    const prefixes = [[], [0xa0], [0xa1], [0xa0, 0xa1]].flatMap((each) => [each, [0xa2, ...each]]);
    for (const prefix of prefixes) {
      for (let opcode = 0; opcode < 256; opcode++) {
        const bytes = Uint8Array.of(...prefix, opcode, 0x81, 0x82, 3, 4, 5, 6, 7);
        const instruction = new Instruction(bytes);
        instruction.read(0);
        const form = commandForms().of(instruction);
        expect(readCommand(form, bytes, 0).size, hexBytes(bytes)).toBe(instruction.end);
        expect(sseq.opcodes.find(form.mnemonic)).toBe(form);
      }
    }
  });

  it.each([
    ['cn4 127, 48', 'C4, quarter note, velocity 127'],
    ['cs4 90, 36', 'C#4, dotted eighth, velocity 90'],
    ['pan 48', 'Pan: 25% left'],
    ['tempo 132', 'Tempo: 132 BPM'],
    ['volume 64', 'Volume: -11.9 dB'],
    ['mod_speed 16', 'Modulation speed: 6 Hz'],
    ['notewait_off', 'Note-wait: off, so notes can overlap'],
    ['wait_r 24, 48', 'Wait: random (eighth note to quarter note)'],
    ['pan_v_if 17', 'If so: Pan: global variable 17'],
    ['addvar_v 1, 2', 'Add variable 2 to variable 1'],
    ['release 255', "Release: the instrument's own"],
  ])('explains %s', (text, meaning) => {
    const { describer, rows } = listed(text);
    expect(describer.meaning(rows[0])).toBe(meaning);
  });

  it('documents prefix bytes by themselves, and the trap of E2', () => {
    const { describer, rows } = listed('wait_r_if 1, 2|op_e2 5|fin');
    const titles = [0, 1, 2].map((at) => documentByte(describer, rows[0], BODY + at).title);
    expect(titles).toEqual(['Condition prefix', 'Random prefix', 'Wait']);
    expect(documentByte(describer, rows[1], rows[1].offset).quirks.join()).toMatch(/sweep pitch/);
  });
});

describe('text', () => {
  it.each([
    ['cnm1 1, 200|GN9 0x7f, 0', '00 01 81 48 7F 7F 00'],
    ['cn4_r 127, 6, 10', 'A0 3C 7F 06 00 0A 00'],
    ['Top:|Jump_If top', 'A2 94 00 00 00'],
    ['notewait_on|tieoff|porta_on_if|notewait 2|porta cn4', 'C7 01 C8 00 A2 CE 01 C7 02 C9 3C'],
    ['transpose -12|sweep_pitch -64|setvar_v_if 1, 2', 'C3 F4 E3 C0 FF A2 A1 B0 01 02'],
    ['alloctrack|opentrack 3, _a|fin|_a: fin', 'FE 09 00 93 03 09 00 00 FF FF'],
  ])('assembles %s', (text, bytes) => expect(bodyOf(text)).toBe(bytes));

  it('gives bare .smft text its header and padding', () => {
    const { bytes } = assemble('\tfin ; nothing\r\n', { fileName: 'a.SMFT' });
    expect(hexBytes(bytes)).toBe(
      '53 53 45 51 FF FE 00 01 20 00 00 00 10 00 01 00 44 41 54 41 10 00 00 00 1C 00 00 00 FF 00 00 00',
    );
  });

  it.each([
    'wait 48:3|fin',
    '.unpadded|Track0:|wait 1|jump Track0',
    '.file_size 7|.version 0x0101|fin',
    '.commands Code|.byte 1, 2, 3|Code:|call Sub|fin|Sub:|ret',
    'wait_r_v 3|fin_r|fin',
  ])('gives back the bytes of %s', (text) => expectRoundTrip('sseq', bytesOf(text)));

  it('writes an archive as entries and labels', () => {
    const ssar = formatById('ssar');
    const bytes = bytesOf('.entry B, 3, 90, 70|.unused_entry|.entry A|A:|wait 1|B:|fin', 'ssar');
    expect(ssar.entries(bytes)).toEqual([0, 2]);
    expect(ssar.entrySettings(bytes, 0)).toEqual({ volume: 90, channelPriority: 70 });
    expect(expectRoundTrip('ssar', bytes)).toContain('.entry Entry0, 3, 90, 70, 64, 0\n.unused_entry\n');
  });
});

describe('decoding', () => {
  it('names tracks, loops and subroutines, and knows which tracks reach them', () => {
    const { listing, rows } = listed(
      'alloctrack 5|opentrack 2, T|L:|call S|jump L|T:|call S|fin|S:|wait 1|ret',
    );
    expect(listing.labels.map(({ name }) => name)).toEqual([
      'Track0',
      'Track0_Loop',
      'Track2',
      'Track0_Sub1',
    ]);
    expect(rows.map(({ tracks }) => tracks)).toEqual([1, 1, 1, 1, 4, 4, 5, 5]);
    expect(listing.tracks.map(({ index }) => index)).toEqual([0, 2]);
  });

  it('lists both sides of a branch, and the variables used', () => {
    const { listing, statements } = listed('cmp_eq 3, 0|jump_if B|fin|B:|pan_v 20|fin');
    expect(statements).toEqual(['cmp_eq 3, 0', 'jump_if Track0_Branch1', 'fin', 'pan_v 20', 'fin']);
    expect(listing.variables.map(({ name }) => name)).toEqual(['Variable 3', 'Global 20']);
  });

  it('goes on past a return with an empty stack, but not past an endless loop', () => {
    expect(listed('ret|loop_start 0|wait 1|loop_end|fin').statements.slice(3)).toEqual([
      'loop_end',
      '.byte 0xFF',
    ]);
  });

  it('keeps unreached music as data that edits leave alone, and writes it as commands', () => {
    const song = songOf('Track0:|cn4 1, 1|jump Track0|.byte 0|porta 60|dn4 100, 48|fin');
    const listing = sseq.decode(song.bytes, 0);
    expect(listing.rows.flatMap(({ remark }) => remark ?? [])).toContain('reads as dn4 100, 48');
    const rows = [...listing.rows.keys()];
    const { bytes } = applyEdit(song, listing, { type: 'transpose', rows, semitones: 2 });
    expect(expectRoundTrip('sseq', bytes)).toMatch(
      /dn4 1, 1\s+jump Track0\s+.byte 0x00\s+porta 60\s+dn4 100, 48\s+fin/,
    );
  });

  it("lists an archive the same for every entry, but for the entry's tracks", () => {
    const bytes = exampleBytes('effects.ssar');
    const [sparkle, big] = [3, 4].map((entry) => formatById('ssar').decode(bytes, entry));
    const reached = ({ rows }) => rows.filter(({ tracks }) => tracks).length;
    expect(big.labels).toEqual(sparkle.labels);
    expect(reached(big)).toBe(reached(sparkle) + 1);
    expect(sparkle.usesRandom).toBe(true);
  });

  it.each([
    ['jump 0x9999', /^error: Points to 0x99B5, outside the file/],
    ['.unpadded|wait 1', /^error: The track runs past the end of the file/],
    ['.unpadded|.byte 0xE1, 0x78', /^error: The file ends inside this command/],
    ['.file_size 99|fin', /^warning: The file size is given as 99 bytes, but is 32/],
    ['.commands 4|fin', /^error: The commands are said to start at 0x0004, inside the header/],
    ['opentrack 1, T|T:|fin', /^warning: Track 1 never plays/],
    ['volume 200|fin', /^warning: The volume is 200, but should be 0 to 127/],
    ['attack 200|fin', /^warning: The attack is 200/],
    ['L:|pan 1|jump L', /^error: Track 0 is stopped after 10000 commands/],
    ['tempo 0|wait 1|fin', /^warning: Tempo 0 stops the song/],
    ['tempo 60000|wait 2000000000|fin', /^warning: The song is cut at the limit of 2000000 ticks/],
    ['wait_v 2|fin', /^warning: Track 0 halts here for good.*variable 2/],
  ])('reports %s once', (text, message) =>
    expect(messagesOf(songOf(text))).toEqual([expect.stringMatching(message)]),
  );

  it.each([
    ['sseq', 'victory.sseq'],
    ['ssar', 'effects.ssar'],
  ])('lists a %s that is cut anywhere, and says so', (format, name) => {
    const whole = exampleBytes(name);
    for (let size = 0; size < whole.length; size++) {
      const bytes = whole.slice(0, size);
      expectPartition(formatById(format).decode(bytes, 0), bytes);
      expect(messagesOf(looseSong(format, bytes)), `${size} bytes`).not.toEqual([]);
    }
  });
});
