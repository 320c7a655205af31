import { HighPass } from '../../../kit/dsp/high-pass';
import { resampled, type SampleSource } from '../../../kit/dsp/resampler';
import { InputError } from '../../../model/diagnostic';
import { ALL_TRACKS, hasTrack } from '../../../model/engine';
import type { AudioSpec } from '../../../model/format';
import type { TrackInfo } from '../../../model/listing';
import type { Song } from '../../../model/song';
import { onePassOf, outlineOf } from '../../analysis/outline';
import { withGuessedStandIns } from '../../playback/guess-stand-ins';
import { encodePcm16, encodeRaw } from '../../playback/raw';
import type { Run } from '../../playback/run';
import { type EventSynthFactory, startRun } from '../../playback/start-run';
import { type Exported, problemsOf } from '../job/exported';
import { UNWATCHED, type Work } from '../job/work';
import { BYTES_PER_SAMPLE, wavHeader, type WavShape, wavTrailer } from './header';
import { withSeam } from './seam';
import { SilenceWatch } from './silence';
import { checkSpanOptions, skipWithPauses, type Span, spanOf, type SpanOptions } from './span';

export { DEFAULT_FADE_SECONDS, DEFAULT_LOOPS } from './span';

export const SAMPLE_RATES = { min: 8000, max: 96_000 } as const;
/** A few milliseconds of work. */
const CHUNK_FRAMES = 16_384;
const SEAM_SECONDS = 0.004;

export interface WavOptions extends SpanOptions {
  /** Hz. Defaults to the console's own. */
  readonly sampleRate?: number;
  /** A mask, for mute and solo. */
  readonly audibleTracks?: number;
  /** Leave out the console's effects. */
  readonly dry?: boolean;
  /** The mixer's own samples in the console's own words: no header, fade, filter or resampling. */
  readonly raw?: boolean;
}

/** A song that is ready to be rendered. Every file made from it has the same length, so that tracks line up. */
export interface WavPlan {
  readonly seconds: number;
  /** The audible tracks that play notes. */
  readonly tracks: readonly TrackInfo[];
  /** What the user should know, a sentence each. Silence is among it only once a file has been made. */
  readonly notices: readonly string[];
  /** The mix, or one track alone. */
  render(work?: Work, track?: number): Exported;
}

export function checkWavOptions(options: WavOptions): void {
  checkSpanOptions(options);
  const { sampleRate: rate, raw } = options;
  if (rate === undefined) return;
  if (raw) throw new InputError('Raw output is always at the console’s own rate.');
  if (!Number.isInteger(rate) || rate < SAMPLE_RATES.min || rate > SAMPLE_RATES.max) {
    throw new InputError(
      `The sample rate must be from ${SAMPLE_RATES.min} to ${SAMPLE_RATES.max} Hz, not ${rate}.`,
    );
  }
}

/** Goes through `frames` of a source a chunk at a time. The two buffers are reused. */
async function* encodeChunks(
  source: SampleSource,
  frames: number,
  work: Work,
  encode: (left: Float32Array, right: Float32Array, count: number, done: number) => Uint8Array,
): AsyncGenerator<Uint8Array> {
  const left = new Float32Array(CHUNK_FRAMES);
  const right = new Float32Array(CHUNK_FRAMES);
  for (let done = 0; done < frames; done += CHUNK_FRAMES) {
    const count = Math.min(CHUNK_FRAMES, frames - done);
    source(left, right, 0, count);
    yield encode(left, right, count, done);
    work.progress((done + count) / frames);
    await work.pause();
  }
}

function rawFile(source: SampleSource, audio: AudioSpec, frames: number, work: Work): Exported {
  const silence = new Float32Array(1);
  return {
    size: frames * encodeRaw(audio, silence, silence, 1).length,
    chunks: encodeChunks(source, frames, work, (left, right, count) => encodeRaw(audio, left, right, count)),
  };
}

function listenable(run: Run, { hasOffset, sampleRate }: AudioSpec): SampleSource {
  if (!hasOffset) return run.render.bind(run);
  const leftFilter = new HighPass(sampleRate);
  const rightFilter = new HighPass(sampleRate);
  return (left, right, start, count) => {
    run.render(left, right, start, count);
    leftFilter.process(left, start, count);
    rightFilter.process(right, start, count);
  };
}

/** `remaining` is the number of frames from the first of `samples` to the end of the file. */
function fadeOut(samples: Float32Array, count: number, remaining: number, fadeFrames: number): void {
  for (let i = Math.max(0, remaining - fadeFrames); i < count; i++)
    samples[i] *= ((remaining - i - 1) / fadeFrames) ** 2;
}

function wavFile(
  mixed: SampleSource,
  audio: AudioSpec,
  span: Span,
  sampleRate: number,
  work: Work,
): Exported {
  const framesIn = (seconds: number): number => Math.round(seconds * sampleRate);
  const frames = framesIn(span.seconds);
  const loop = span.loop && {
    start: framesIn(span.loop.start),
    end: Math.min(frames, framesIn(span.loop.end)),
  };
  const shape: WavShape = {
    sampleRate,
    channels: audio.channels,
    frames,
    loop: loop && loop.end > loop.start ? loop : undefined,
  };
  const header = wavHeader(shape);
  const trailer = wavTrailer(shape);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield header;
    const plain = resampled(mixed, audio.sampleRate, sampleRate);
    const source = span.seamless && shape.loop ? withSeam(plain, shape.loop, framesIn(SEAM_SECONDS)) : plain;
    yield* encodeChunks(source, frames, work, (left, right, count, done) => {
      const channels = [left, right].slice(0, audio.channels);
      for (const samples of channels) fadeOut(samples, count, frames - done, framesIn(span.fade));
      return encodePcm16(channels, count);
    });
    yield trailer;
  }
  return {
    size: header.length + frames * audio.channels * BYTES_PER_SAMPLE + trailer.length,
    chunks: chunks(),
  };
}

/** Works out a song's length and loop. Without a bank, it sounds as the page does: by `soundFont`, or the stand-in. */
export async function planWav(
  original: Song,
  options: WavOptions = {},
  work: Work = UNWATCHED,
  soundFont?: EventSynthFactory,
): Promise<WavPlan> {
  checkWavOptions(options);
  const { format } = original;
  const { audio } = format;
  const { sampleRate = audio.sampleRate, audibleTracks = ALL_TRACKS, raw } = options;
  const onePass = await onePassOf(original, work.pause);
  const song = withGuessedStandIns(original, onePass);
  const start = (mask = audibleTracks): Run => {
    const run = startRun(song, soundFont);
    run.hear(mask, options.dry);
    return run;
  };
  await work.pause();
  const spanOptions = raw ? { ...options, fadeSeconds: 0, marksLoop: false } : options;
  const span = await spanOf({ song, onePass, rate: audio.sampleRate, start }, spanOptions, work);
  let rawFrames = Math.round(span.seconds * audio.sampleRate);
  if (raw && audio.stopsAtEnd) {
    const run = start();
    await skipWithPauses(run, rawFrames, audio.sampleRate, work);
    rawFrames = Math.min(rawFrames, run.endPosition ?? Infinity);
  }

  const playing = onePass.notes.reduce((mask, note) => mask | (1 << note.track), 0) & audibleTracks;
  const notices = problemsOf(onePass);
  if (span.notice && !raw) notices.push(span.notice);
  if (format.banks && song.bank.length === 0 && !soundFont)
    notices.push('It has no bank, so the stand-in sound plays.');
  const seconds = raw ? rawFrames / audio.sampleRate : span.seconds;
  const watch = new SilenceWatch();
  return {
    seconds,
    get tracks() {
      return outlineOf(original).tracks.filter(({ index }) => hasTrack(playing, index));
    },
    get notices() {
      return [...notices, ...watch.notices(song, onePass, audibleTracks, seconds)];
    },
    render(renderWork = UNWATCHED, track) {
      const run = start(track === undefined ? audibleTracks : 1 << track);
      return raw
        ? rawFile(watch.listenTo(run.render.bind(run)), audio, rawFrames, renderWork)
        : wavFile(watch.listenTo(listenable(run, audio)), audio, span, sampleRate, renderWork);
    },
  };
}
