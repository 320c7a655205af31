// Judges an exported SoundFont by an outside player: fluidsynth plays the MIDI export through it.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { performanceToMidi } from '../../core/song/export/midi';
import { exportSongSoundFont } from '../../core/song/export/sf2';
import { perform } from '../../core/song/analysis/perform';
import { secondsAt } from '../../core/kit/sequencing/time';
import { renderNative } from './render';

export const HAS_FLUIDSYNTH = spawnSync('fluidsynth', ['--version']).status === 0;

const WINDOW_SECONDS = 0.05;
const RANGE_DB = 40;
/** How much later than fluidsynth the DS starts a note: it waits for a frame, and hands the note over in the next. */
const DRIVER_LATENCY_SECONDS = 0.005;

/** Interleaved samples, with no reverb or chorus. */
function playedByFluidsynth(soundFont, midi, rate) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bytescore-'));
  const [sf2, mid, raw] = ['a.sf2', 'a.mid', 'a.raw'].map((name) => path.join(folder, name));
  try {
    writeFileSync(sf2, soundFont);
    writeFileSync(mid, midi);
    const options = `-niq -R 0 -C 0 -g 1 -r ${rate} -O float -T raw`.split(' ');
    execFileSync('fluidsynth', [...options, '-F', raw, sf2, mid], { stdio: 'pipe' });
    return new Float32Array(new Uint8Array(readFileSync(raw)).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function levelsOf(powerAt, rate, seconds) {
  return Array.from({ length: Math.floor(seconds / WINDOW_SECONDS) }, (_, window) => {
    const [from, to] = [window, window + 1].map((edge) => Math.round(edge * WINDOW_SECONDS * rate));
    let sum = 0;
    for (let at = from; at < to; at++) sum += powerAt(at) || 0;
    return 10 * Math.log10(sum / (to - from) + 1e-12);
  });
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * The mean difference in dB between our own dry render and fluidsynth's, in windows of 50 ms, less their median
 * difference. Windows over 40 dB below our peak are left out. `aligned` is the same without the DS driver's latency.
 * Both are undefined for a silent song.
 */
export async function levelError(song, seconds) {
  const whole = perform(song, { loops: 2 });
  const span = whole.ending === 'ends' ? seconds : Math.min(seconds, whole.seconds);
  const after = whole.notes.find(({ tick }) => secondsAt(whole, tick) > span);
  const performance = after ? perform(song, { ticks: after.tick }) : whole;
  const [midi, soundFont] = [
    await performanceToMidi(song, performance, { withSoundFont: true }),
    await exportSongSoundFont(song),
  ];
  const { sampleRate } = song.format.audio;
  const theirs = playedByFluidsynth(soundFont.bytes, midi.bytes, sampleRate);
  const { left, right } = renderNative(song, Math.ceil(span * sampleRate), true);
  const heard = levelsOf((at) => theirs[2 * at] ** 2 + theirs[2 * at + 1] ** 2, sampleRate, span);
  const errorAfter = (lag) => {
    const ours = levelsOf((at) => left[at + lag] ** 2 + right[at + lag] ** 2, sampleRate, span);
    const peak = Math.max(...ours);
    if (peak < -90) return undefined;
    const differences = ours.flatMap((level, window) =>
      level < peak - RANGE_DB ? [] : [heard[window] - level],
    );
    const gain = differences.toSorted((a, b) => a - b)[differences.length >> 1];
    return mean(differences.map((difference) => Math.abs(difference - gain)));
  };
  return {
    error: errorAfter(0),
    aligned: errorAfter(Math.round(DRIVER_LATENCY_SECONDS * sampleRate)),
    notices: [...midi.notices, ...soundFont.notices],
  };
}
