/** In characters of the code font, with the gap after each. */
export interface ColumnNeeds {
  /** The gutter and the offset, which never give way. */
  readonly fixed: number;
  readonly time: number;
  readonly bytes: number;
  readonly statement: TextNeeds;
  readonly meaning: TextNeeds;
}

/** For most rows, and for the longest. */
interface TextNeeds {
  readonly usual: number;
  readonly longest: number;
}

export interface ColumnWidths {
  /** 0 for a column that is left out. */
  readonly time: number;
  readonly bytes: number;
  readonly statement: number;
}

const LEAST_STATEMENT = 16;
/** What a short label adds to a command. It comes before the longest meanings, so that the meanings line up. */
const SHORT_LABEL = 7;

/** Room goes to most meanings, most commands, the time, the longest meanings, the longest commands and the bytes, in that order. */
export function columnWidths(width: number, needs: ColumnNeeds, hasHex: boolean): ColumnWidths {
  const { usual, longest } = needs.statement;
  let spare = width - needs.fixed - needs.meaning.usual - usual;
  if (spare < 0)
    return {
      time: 0,
      bytes: 0,
      statement: Math.max(Math.min(usual, LEAST_STATEMENT), usual + spare),
    };
  const take = (wanted: number): number => {
    const taken = wanted <= spare ? wanted : 0;
    spare -= taken;
    return taken;
  };
  const time = take(needs.time);
  const aligned = usual + take(Math.min(spare, longest - usual, SHORT_LABEL));
  take(Math.min(spare, needs.meaning.longest - needs.meaning.usual));
  // Without the hex, the list alone shows the bytes.
  const earlyBytes = hasHex ? 0 : take(needs.bytes);
  const statement = aligned + take(Math.min(spare, longest - aligned));
  return { time, statement, bytes: earlyBytes || take(needs.bytes) };
}
