import { ALL_TRACKS, IdleListener } from '../../core/model/engine';
import { encodeRaw } from '../../core/song/playback/raw';
import { Run } from '../../core/song/playback/run';

/** Renders with the format's own synth, up to `count` samples or, where the console stops there, the song's end. */
export function renderNative(song, count, dry = false) {
  const { format } = song;
  const run = new Run(format.start(song, new IdleListener(), 'sound'));
  run.hear(ALL_TRACKS, dry);
  const left = new Float32Array(count);
  const right = new Float32Array(count);
  run.render(left, right, 0, count);
  const length = format.audio.stopsAtEnd ? (run.endPosition ?? count) : count;
  return { left, right, length, raw: encodeRaw(format.audio, left, right, length) };
}
