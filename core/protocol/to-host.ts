import * as v from 'valibot';
import { editSchema } from '../song/editing/edit';
import { CHOICES } from '../song/import/choices';
import { bankRequestSchema } from './banks';
import { debugEventSchema } from './debug';
import { sampleRequestSchema } from './samples';

const whole = v.pipe(v.number(), v.safeInteger());
const u32 = v.pipe(whole, v.minValue(0), v.maxValue(0xffffffff));
const numericKey = v.pipe(v.string(), v.regex(/^\d{1,3}$/));

export const steeringSchema = v.strictObject({
  seed: v.optional(u32),
  variables: v.record(numericKey, whole),
  standIns: v.record(numericKey, v.string()),
});

/** What the page can ask the host to do with its current song or file. */
export const HOST_ACTIONS = [
  'chooseBank',
  'chooseFormat',
  'exportMidi',
  'exportWav',
  'exportCHeader',
  'exportMidiAndSoundFont',
  'exportSoundFont',
  'exportSamples',
  'extractSong',
  'extractAll',
  'replaceSong',
  'addSong',
  'renameSong',
  'removeSong',
  'checkArchive',
  'exportPatch',
  'importMidi',
  'saveImport',
  'saveImportAs',
  'openAssembly',
  'compareWith',
  'compareCommitted',
  'reopenInDefaultEditor',
] as const;
export type HostAction = (typeof HOST_ACTIONS)[number];

/** Every message from the page. The host refuses anything else. */
export const toHostSchema = v.variant('type', [
  /** The page has loaded. It names what it showed before a reload, if anything. */
  v.strictObject({
    type: v.literal('ready'),
    songId: v.optional(v.string()),
    steering: v.optional(steeringSchema),
  }),
  v.strictObject({ type: v.literal('chooseSong'), songId: v.string() }),
  v.strictObject({ type: v.literal('steer'), steering: steeringSchema }),
  /** The songs in view whose lengths the page lacks. Replaces the previous request. */
  v.strictObject({ type: v.literal('wantLengths'), songIds: v.array(v.string()) }),
  /** For exports: the songs that are selected, if several are, and those that a search has found. */
  v.strictObject({ type: v.literal('songSets'), selected: v.array(v.string()), found: v.array(v.string()) }),
  /** Mute and solo, and the switch of the effects, for exports. */
  v.strictObject({ type: v.literal('audibleTracks'), mask: u32, dry: v.optional(v.boolean()) }),
  /** Values for settings of the format, to be remembered for the file. Without any, those so far are forgotten. */
  v.strictObject({ type: v.literal('trySettings'), settings: v.optional(v.record(v.string(), whole)) }),
  /** Playback began, so other editors should pause. */
  v.strictObject({ type: v.literal('playing') }),
  /** Refused if `revision` is not that of the song last sent. Always answered by `editResult`. */
  v.strictObject({ type: v.literal('edit'), revision: u32, edit: editSchema }),
  /** Changes a field of a song's record. Always answered by `record`. */
  v.strictObject({ type: v.literal('setRecord'), songId: v.string(), key: v.string(), value: u32 }),
  /** All the choices of an import, after a change. `serial` rises with each. */
  v.strictObject({ type: v.literal('importChoices'), choices: CHOICES, serial: u32 }),
  /** Whether the page needs a whole bank: one of the file's, or else the song's. */
  v.strictObject({ type: v.literal('watchBank'), isWanted: v.boolean(), bankId: v.optional(v.string()) }),
  sampleRequestSchema,
  v.strictObject({ type: v.literal('bankRequest'), request: bankRequestSchema }),
  /** The user wants to give one of these a name. A label's index is its offset. */
  v.strictObject({
    type: v.literal('name'),
    subjects: v.array(
      v.strictObject({ kind: v.picklist(['label', 'variable', 'track', 'song']), index: u32 }),
    ),
  }),
  v.strictObject({ type: v.literal('debug'), event: debugEventSchema }),
  v.strictObject({ type: v.literal('action'), action: v.picklist(HOST_ACTIONS) }),
]);

export type ToHost = v.InferOutput<typeof toHostSchema>;
