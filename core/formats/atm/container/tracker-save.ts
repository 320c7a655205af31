// The JSON that the ATMlib web tracker saves, reduced to what its exporters read.
import * as v from 'valibot';
import { quoted } from '../../../base/quoted';
import { InputError } from '../../../model/diagnostic';
import { CHANNEL_COUNT } from '../layout/encoding';
import { HIGHEST_NOTE } from '../layout/tuning';

export const DRUM_NAMES = ['tick', 'snare', 'shake', 'short_crash', 'crash'] as const;
export type DrumName = (typeof DRUM_NAMES)[number];

const LONGEST_PATTERN = 64;

const wholeNumber = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

/** The tracker stores what its form fields hold, so a number may be a string or a tick box's state. */
const fieldSchema = (min: number, max: number): v.GenericSchema<number | string | boolean, number> =>
  v.pipe(v.union([v.number(), v.string(), v.boolean()]), v.transform(Number), wholeNumber(min, max));

const idSchema = v.pipe(v.union([v.number(), v.string()]), v.transform(String));

const effectsSchema = v.object({
  flags: v.optional(wholeNumber(0, 2 ** 22 - 1), 0),
  /** By the effect's flag, and then by `val_0`, `val_1` and so on. */
  fx: v.optional(v.record(v.string(), v.record(v.string(), v.nullish(fieldSchema(-0xffff, 0xffff)))), {}),
});
const effectsByKey = v.optional(v.record(v.string(), v.nullish(effectsSchema)));

const patternFields = { id: idSchema, name: v.fallback(v.string(), '') };
const patternSchema = v.variant('type', [
  v.object({
    ...patternFields,
    type: v.literal('tune'),
    notes: v.pipe(v.array(v.object({ active: fieldSchema(-1, HIGHEST_NOTE) })), v.maxLength(LONGEST_PATTERN)),
  }),
  v.object({
    ...patternFields,
    type: v.literal('drum'),
    ticks: fieldSchema(0, LONGEST_PATTERN),
    notes: v.array(v.nullish(v.picklist(DRUM_NAMES))),
  }),
]);

/** A placement also holds a copy of its pattern, which is often out of date. */
const placementSchema = v.object({ id: idSchema, editorId: v.optional(idSchema, '') });

const saveSchema = v.object({
  tracks: v.optional(v.array(patternSchema)),
  patterns: v.optional(v.array(patternSchema)),
  channels: v.pipe(v.array(v.array(placementSchema)), v.length(CHANNEL_COUNT)),
  fx: v.object({ channel: v.unwrap(effectsByKey), track: effectsByKey, pattern: effectsByKey }),
  meta: v.optional(
    v.object({ name: v.fallback(v.string(), ''), songRepeat: v.fallback(v.boolean(), false) }),
  ),
});

export type Effects = v.InferOutput<typeof effectsSchema>;
export type Pattern = v.InferOutput<typeof patternSchema>;

export interface Placement {
  readonly patternId: string;
  readonly effects: Effects;
}

export interface Save {
  /** The first version of the tracker exports for the classic library, and the second for ATMlib2. */
  readonly library: 'classic' | 'atm2';
  readonly name: string;
  readonly repeats: boolean;
  readonly patterns: readonly Pattern[];
  readonly channels: readonly { readonly effects: Effects; readonly placements: readonly Placement[] }[];
}

const NO_EFFECTS: Effects = { flags: 0, fx: {} };

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1] ?? text.length;
    throw new InputError(
      `This tracker save is cut short or damaged: its JSON breaks off by character ${position}.`,
    );
  }
}

function refusalOf(issue: v.BaseIssue<unknown>): InputError {
  const place = v.getDotPath(issue) ?? '';
  const fault =
    issue.input === undefined ? 'is missing' : `cannot be ${quoted(issue.received.replaceAll('"', ''))}`;
  return new InputError(`This tracker save is damaged: ${quoted(place)} ${fault}.`);
}

/** Throws InputError, naming the place, if the text is not a whole save. */
export function readSave(text: string): Save {
  const json = parseJson(text);
  if (v.is(v.object({ fx: v.array(v.unknown()) }), json))
    throw new InputError('This save is from a tracker older than May 2017, which Bytescore cannot read.');
  const result = v.safeParse(saveSchema, json, { abortEarly: true });
  if (!result.success) throw refusalOf(result.issues[0]);
  const { tracks, patterns = tracks, channels, fx, meta } = result.output;
  if (!patterns) throw new InputError('This tracker save is damaged: it has no list of patterns.');
  const placementEffects = new Map(Object.entries(fx.pattern ?? fx.track ?? {}));
  return {
    library: patterns === tracks ? 'classic' : 'atm2',
    name: meta?.name ?? '',
    repeats: meta?.songRepeat ?? false,
    patterns,
    channels: channels.map((placements, channel) => ({
      effects: fx.channel[channel] ?? NO_EFFECTS,
      placements: placements.map(({ id, editorId }) => ({
        patternId: id,
        effects: placementEffects.get(editorId) ?? NO_EFFECTS,
      })),
    })),
  };
}
