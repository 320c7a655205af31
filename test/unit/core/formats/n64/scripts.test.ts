import { describe, expect, it } from 'vitest';
import { IdleListener } from '../../../../../core/model/engine';
import { WHOLE_SONG } from '../../../../../core/model/trace';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { openBytes } from '../../../../support/opened';
import { songOf, songText } from './support';

const NOTE = 'notedv cn4, 48, 100';

describe('text', () => {
  it('gives a mnemonic the bytes of its level', () => {
    const text =
      '.format n64-oot\n.sequence\ntranspose 1\n.channel\ntranspose 1\n.layer\ntranspose -1\ntranspose 255';
    expect([...assembleText(text)]).toEqual([0xdf, 1, 0xdb, 1, 0xc2, 0xff, 0xc2, 0xff]);
  });

  it('refuses a command of another level', () => {
    expect(() => assembleText(songText({ layer: 'tempo 100' }))).toThrow(/belongs under ".sequence"/);
  });

  it('takes zeldaret’s pitches, and keeps a small delay in two bytes', () => {
    const bytes = assembleText(
      '.format n64-oot\n.layer\nnotedv PITCH_BF3, 48, 9\nnotedvg PITCH_C4, 48:2, 9, 0\nlldelay 1',
    );
    expect([...bytes]).toEqual([0x40 + 37, 48, 9, 39, 0x80, 48, 9, 0, 0xc0, 0x80, 1]);
  });

  it('lists tables, arrays and envelopes as what they are', () => {
    const { bytes } = songOf({
      sequence: 'ldshortvelarr Levels',
      channel: 'env Shape / dyntbl Choices / ldi 1 / dyncall',
      layer: NOTE,
      rest: `.table Choices / entry Low / entry High / .channel Low / instr 3 / end / .channel High / instr 0 / end
        .array Levels / ${'byte 9 /'.repeat(16)} .align 2 / .envelope Shape / point 2, 32700 / goto 0`,
    });
    const text = expectRoundTrip('n64-oot', bytes);
    expect(text).toMatch(/\.table Table1\s+entry \w+\s+entry \w+\s+\.channel \w+\s+instr 3/);
    expect(text).toMatch(/\.array Velocities1(\s+byte 9){16}/);
    expect(text).toMatch(/\.envelope Envelope1\s+point 2, 32700\s+goto 0/);
  });
});

it.each([
  [{ channel: '', layer: NOTE }, /no "instr" yet/],
  [{ layer: `transpose 100 / ${NOTE}` }, /outside the pitches/],
  [{ sequence: 'tempo 240', layer: NOTE }, /cannot play 240 BPM/],
  [{ sequence: 'tempo 0', layer: NOTE, ticks: 2 }, /a tick lasts 60 s/],
  [{ layer: 'Spin: / jump Spin' }, /without ever waiting/],
  [{ layer: 'Deep: / call Deep' }, /fifth call or loop/],
  [{ channel: 'ldlayer 5, Layer', layer: NOTE }, /no layer 5/],
])('says what is wrong with %o', (parts, message) => {
  const { listing, performance } = analyse(songOf(parts));
  expect([...listing.diagnostics, ...performance.diagnostics].map((each) => each.message).join()).toMatch(
    message,
  );
});

it('tells the debugger the state of the sequence and of each layer', () => {
  const song = songOf({ sequence: 'ldi 7', layer: `transpose -3 / ${NOTE}` });
  const { sequencer } = song.format.start(song, new IdleListener(), 'events');
  sequencer.step();
  expect(Object.fromEntries(sequencer.scriptState(WHOLE_SONG))).toMatchObject({ Q: '7', tempo: '120' });
  expect(Object.fromEntries(sequencer.scriptState('Channel 0, layer 0'))).toMatchObject({
    transpose: '-3',
    velocity: '100',
  });
});

it('lets the game steer a song through its ports', async () => {
  const song = (await openBytes(exampleBytes('music-box.mmrs'))).songs[0].load();
  expect(perform(song).loop).toEqual({ startTick: 0, endTick: 576 });
  const steered = perform({ ...song, steering: { ...song.steering, variables: { 0: 1 } } });
  expect([steered.ending, steered.endTick]).toEqual(['ends', 576]);
});
