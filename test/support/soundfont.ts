import { existsSync } from 'node:fs';
import { BasicInstrument, BasicPreset, BasicSoundBank, EmptySample, GeneratorTypes } from 'spessasynth_core';
import { perform } from '../../core/song/analysis/perform';
import { PartialSoundFont } from '../../core/song/soundfont/split';

const RATE = 44_000;
/** Samples. It makes key 69 sound at 440 Hz. */
const PERIOD = 100;

/**
 * Every preset is a looped sine, told from the others by how many semitones sharp it is: program 0 by none,
 * program 1 by 12, program 0 of bank 1 by 7, and the drum kit by 24. Given the sine as `vorbis`, it is an SF3 file.
 */
export function tinySoundFont({ kit = true, dls = false, vorbis = undefined } = {}) {
  const bank = new BasicSoundBank();
  const sample = new EmptySample();
  sample.setAudioData(
    Float32Array.from({ length: 4 * PERIOD }, (_, i) => 0.9 * Math.sin((2 * Math.PI * i) / PERIOD)),
    RATE,
  );
  Object.assign(sample, { name: 'Sine', originalKey: 69, loopStart: PERIOD, loopEnd: 3 * PERIOD });
  if (vorbis) sample.setCompressedData(vorbis);
  bank.addSamples(sample);

  const presets = [
    [0, { name: 'In tune' }],
    [12, { name: 'Octave', program: 1 }],
    [7, { name: 'Fifth', bankMSB: 1 }],
    ...(kit ? [[24, { name: 'Kit', isGMGSDrum: true }]] : []),
  ];
  for (const [semitones, patch] of presets) {
    const instrument = Object.assign(new BasicInstrument(), { name: patch.name });
    const zone = instrument.createZone(sample);
    zone.setGenerator(GeneratorTypes.sampleModes, 1);
    zone.setGenerator(GeneratorTypes.coarseTune, semitones);
    zone.setGenerator(GeneratorTypes.reverbEffectsSend, 1000);
    const preset = Object.assign(new BasicPreset(bank), patch);
    preset.createZone(instrument);
    bank.addInstruments(instrument);
    bank.addPresets(preset);
  }
  bank.flush();
  return new Uint8Array(dls ? bank.writeDLS() : bank.writeSF2());
}

/** The path of one of Debian's SoundFonts, if it is installed. */
export function realSoundFont(name) {
  const file = `/usr/share/sounds/${name.slice(-3)}/${name}`;
  return existsSync(file) ? file : undefined;
}

/** A page's half of a SoundFont, with the samples that a song needs. */
export async function suppliedSoundFont(whole, song) {
  const partial = await PartialSoundFont.of(whole.tables);
  for (const place of whole.samplesOf(song, perform(song))) {
    const { buffer, length } = whole.pcm(place);
    partial.set(
      place,
      Float32Array.from(new Int16Array(buffer, 0, length >> 1), (word) => word / 0x8000),
    );
  }
  return partial;
}
