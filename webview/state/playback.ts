import { batch, computed, effect, signal } from '@preact/signals';
import * as v from 'valibot';
import { clamp } from '../../core/base/numbers';
import { messageOf } from '../../core/model/diagnostic';
import { postedSong } from '../../core/model/song';
import { guessedSteering } from '../../core/song/playback/guess-drums';
import type { PlayerOptions, PlayerStatus } from '../../core/song/playback/player';
import type { Passage } from '../../core/song/playback/timeline';
import { AudioLink } from '../audio/audio-link';
import { SampleFeed } from '../audio/sample-feed';
import { tellHost } from '../host';
import { isDry } from './effects';
import { notify } from './notice';
import { preference, saved } from './saved';
import { type Shown, shown } from './song';
import { audibleTracks } from './tracks';

export const SPEEDS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];
const SHORTEST_PASSAGE_SECONDS = 0.05;

/** Whole seconds while playing, so that saving it is rare. */
const savedPosition = saved('position', v.number(), 0);

export const playing = signal(false);
/** Seconds into the first pass, of what is being heard. Changes every frame. */
export const position = signal(savedPosition.value);
/** The state of the tracks at the playhead. */
export const live = signal<PlayerStatus | undefined>(undefined);
/** The browser is holding the sound back until the user touches the page. */
export const audioBlocked = signal(false);

/** 0 to 1, as the slider has it. */
export const volume = preference('volume', v.number(), 0.9);
export const speed = saved('speed', v.number(), 1);
export const passage = saved<Passage | undefined>(
  'passage',
  v.optional(v.object({ start: v.number(), end: v.number() })),
  undefined,
);

/** Music should go round and a sound effect should not, so each kind has a switch of its own. */
const followsLoops = preference('followsLoops', v.boolean(), true);
const repeatsEndings = saved('repeatsEndings', v.boolean(), false);
const loopSwitch = computed(() => (shown.value?.timeline.ending === 'ends' ? repeatsEndings : followsLoops));
export const looping = computed(() => loopSwitch.value.value);

/** The steering that is heard, with a guess for each track whose stand-in the user has not chosen. */
export const heardSteering = computed(() => {
  if (!shown.value) return undefined;
  const { format, song, performance } = shown.value;
  return guessedSteering(format, song, () => performance);
});

/** What works the transport in the user's place, and is asked for whatever they ask for. */
export interface Driver {
  play(): void;
  pause(): void;
  seek(seconds: number): void;
  hear(status: PlayerStatus): void;
}

export const driver = signal<Driver | undefined>(undefined);
const drivenUntil = signal<number | undefined>(undefined);

const options = computed((): PlayerOptions => ({
  volume: volume.value ** 2,
  speed: speed.value,
  audibleTracks: audibleTracks.value,
  dry: isDry.value,
  loop: looping.value,
  passage: passage.value,
  ...(driver.value && {
    until: drivenUntil.value,
    loop: shown.value?.timeline.ending !== 'ends',
    passage: undefined,
  }),
}));

export const sampleFeed = new SampleFeed();
let link: AudioLink | undefined;
let loadedFiles: Shown['sound']['files'] | undefined;
let frame: number | undefined;

effect(() => {
  const request = { type: 'options', options: options.value } as const;
  link?.send(request);
});

effect(() => {
  savedPosition.value = playing.value ? Math.floor(position.value) : position.value;
});

function followSound(): void {
  frame = undefined;
  if (!playing.value) return;
  const heard = link?.heard();
  if (heard) {
    batch(() => {
      live.value = heard.status;
      position.value = Math.min(
        shown.value?.timeline.seconds ?? 0,
        heard.status.seconds + heard.age * speed.value,
      );
    });
  }
  frame = requestAnimationFrame(followSound);
}

function receiveStatus(status: PlayerStatus): void {
  if (driver.value) return driver.value.hear(status);
  if (status.playing) return;
  batch(() => {
    playing.value = false;
    live.value = status;
    position.value = status.seconds;
  });
}

function reportFailure(message: string): void {
  pause();
  notify('error', `There is no sound: ${message}`);
}

function openLink(sampleRate: number): AudioLink | undefined {
  link?.close();
  loadedFiles = undefined;
  try {
    const blocked = (isBlocked: boolean): void => void (audioBlocked.value = isBlocked);
    return new AudioLink(sampleRate, {
      status: receiveStatus,
      failure: reportFailure,
      blocked,
      wantsSamples: (places) => sampleFeed.hurry(places),
    });
  } catch (error) {
    notify('error', `There is no sound: ${messageOf(error)}`);
    return undefined;
  }
}

/** The way to the worklet, at a console's rate. Undefined if the browser refuses one. */
export function linkFor(sampleRate: number): AudioLink | undefined {
  if (link?.sampleRate !== sampleRate) {
    link = openLink(sampleRate);
    link?.send({ type: 'options', options: options.peek() });
  }
  return link;
}

/** Gives the worklet the song that is shown. It goes on from where the last one was, unless `seconds` is given. */
export function loadSound({ song, sound, format, timeline }: Shown, seconds?: number): void {
  linkFor(format.audio.sampleRate);
  const isNewLink = loadedFiles === undefined;
  if (seconds !== undefined) position.value = seconds;
  if (loadedFiles !== sound.files) {
    const isSoundFont = sound.kind === 'soundFont';
    link?.send({ type: 'sound', files: sound.files, isSoundFont });
    sampleFeed.reset(isSoundFont ? link : undefined);
  }
  sampleFeed.start();
  loadedFiles = sound.files;
  const heard = { ...postedSong(song), steering: heardSteering.value ?? song.steering };
  link?.send({ type: 'options', options: options.value });
  link?.send({ type: 'song', song: heard, timeline, seconds: isNewLink ? position.value : seconds });
  if (playing.value) link?.send({ type: 'play' });
}

export function play(): void {
  if (driver.value) driver.value.play();
  else startSound();
}

function startSound(): void {
  if (!link || !shown.value) return;
  playing.value = true;
  link.send({ type: 'play' });
  tellHost({ type: 'playing' });
  frame ??= requestAnimationFrame(followSound);
}

/** For a driver. Both times count every turn of the loop. Without `from` it goes on from where it is. */
export function playUntil(until: number, from?: number): void {
  drivenUntil.value = until;
  if (from !== undefined) link?.send({ type: 'cue', seconds: from });
  startSound();
}

/** Ends a driver's turn, and leaves the playhead where it is. */
export function giveBack(): void {
  halt();
  driver.value = undefined;
  seek(position.value);
}

export function pause(): void {
  if (driver.value) driver.value.pause();
  else halt();
}

/** Pauses, whoever is driving. */
export function halt(): void {
  if (!playing.value) return;
  playing.value = false;
  audioBlocked.value = false;
  link?.send({ type: 'pause' });
}

export function seek(seconds: number): void {
  position.value = clamp(seconds, 0, shown.value?.timeline.seconds ?? 0);
  if (driver.value) driver.value.seek(position.value);
  else link?.send({ type: 'seek', seconds: position.value });
}

export function stop(): void {
  pause();
  seek(passage.value?.start ?? 0);
}

/** Either way round. One too short to hear clears the passage. */
export function setPassage(from: number, to: number): void {
  const [start, end] = [from, to]
    .map((time) => clamp(time, 0, shown.value?.timeline.seconds ?? 0))
    .sort((a, b) => a - b);
  passage.value = end - start < SHORTEST_PASSAGE_SECONDS ? undefined : { start, end };
}

export function toggleLoop(): void {
  loopSwitch.value.value = !looping.value;
}

export function audition(track: number, span: Passage): void {
  if (!playing.value) link?.send({ type: 'audition', track, passage: span });
}

/** Call from a click or key press. */
export function unblockAudio(): void {
  if (audioBlocked.value) link?.resume();
}
