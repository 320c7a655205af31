import { Fragment, type JSX } from 'preact';
import { showCallers } from '../../actions/caller-actions';
import { callerName, callersByRow } from '../../state/callers';
import { jumpTo } from '../../state/selection';
import { offsetText } from '../../state/song';
import { Link } from '../../widgets/link';

const MOST_LINKS = 6;

/** Who leads to a label, as links: "from call 0123, 0140, jump 0200". */
export function Callers({ row, offset }: { row: number; offset: number }): JSX.Element | null {
  const callers = callersByRow.value.get(row);
  if (!callers) return null;
  const more = callers.length - MOST_LINKS;
  return (
    <span class="callers">
      from{' '}
      {callers.slice(0, MOST_LINKS).map((caller, index) => (
        <Fragment key={caller.offset}>
          {index > 0 && ', '}
          {(index === 0 || caller.opcode !== callers[index - 1].opcode) && `${caller.opcode.mnemonic} `}
          <Link
            isInRow
            tooltip={`Go to the ${callerName(caller)}`}
            onFollow={() => jumpTo(caller.offset, offset)}
          >
            {offsetText(caller.offset)}
          </Link>
        </Fragment>
      ))}
      {more > 0 && (
        <>
          {' and '}
          <Link isInRow tooltip="List them all (Shift+J)" onFollow={() => showCallers(row)}>
            {more} more
          </Link>
        </>
      )}
    </span>
  );
}
