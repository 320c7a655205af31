import * as v from 'valibot';

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** A change to a sequence. `first`, `last` and `row` are indexes of rows; `last` is included. */
export const editSchema = v.variant('type', [
  /** `text` is lines of assembly, and may name the listing's labels. */
  v.strictObject({ type: v.literal('replace'), first: index, last: index, text: v.string() }),
  /** Before a row is after its labels; after a row is before the next row's labels. */
  v.strictObject({
    type: v.literal('insert'),
    row: index,
    side: v.picklist(['before', 'after']),
    text: v.string(),
  }),
  v.strictObject({ type: v.literal('delete'), rows: v.array(index) }),
  v.strictObject({
    type: v.literal('transpose'),
    rows: v.array(index),
    semitones: v.pipe(v.number(), v.safeInteger()),
  }),
  v.strictObject({
    type: v.literal('overwrite'),
    offset: index,
    bytes: v.array(v.pipe(index, v.maxValue(255))),
  }),
]);

export type Edit = v.InferOutput<typeof editSchema>;
