/** In characters of the code font, with the gap after each. */
export interface ColumnNeeds {
  /** The gutter and the offset, which never give way. */
  readonly fixed: number;
  readonly time: number;
  readonly bytes: number;
  /** For most commands, and for the longest. */
  readonly statement: { readonly usual: number; readonly longest: number };
  readonly meaning: number;
}

export interface ColumnWidths {
  /** 0 for a column that is left out. */
  readonly time: number;
  readonly bytes: number;
  readonly statement: number;
  /** Whether the meaning has less than it needs, or only just that, so that no command may push it aside. */
  readonly isTight: boolean;
}

const LEAST_STATEMENT = 16;
/** A command that is longer than its column may push its meaning aside only if there is this much to spare. */
const ROOM_TO_PUSH = 4;

/** Room goes first to the meaning, and then to most commands, the time, the longest commands and the bytes. */
export function columnWidths(width: number, needs: ColumnNeeds, hasHex: boolean): ColumnWidths {
  const { usual, longest } = needs.statement;
  let spare = width - needs.fixed - needs.meaning - usual;
  if (spare < 0)
    return {
      time: 0,
      bytes: 0,
      statement: Math.max(Math.min(usual, LEAST_STATEMENT), usual + spare),
      isTight: true,
    };
  const take = (wanted: number): number => {
    const taken = wanted <= spare ? wanted : 0;
    spare -= taken;
    return taken;
  };
  const time = take(needs.time);
  // Without the hex, the list alone shows the bytes.
  const earlyBytes = hasHex ? 0 : take(needs.bytes);
  const statement = usual + take(Math.min(spare, longest - usual));
  return { time, statement, bytes: earlyBytes || take(needs.bytes), isTight: spare < ROOM_TO_PUSH };
}
