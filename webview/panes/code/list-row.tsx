import { Fragment, type JSX } from 'preact';
import { hex } from '../../../core/base/numbers';
import { NEVER, type Row } from '../../../core/model/listing';
import { musicalTime } from '../../../core/kit/sequencing/time';
import { programOperand } from '../../../core/song/instruments/program-rows';
import { Icon } from '../../controls';
import { showInstruments } from '../../instruments/actions';
import { stopClass } from '../../state/debugging';
import { draft } from '../../state/editing';
import { matchedRows } from '../../state/find';
import { problemsByRow } from '../../state/problems';
import { offsetText, type Shown } from '../../state/song';
import { trackColour } from '../../state/theme';
import { firstTrackOf } from '../../state/tracks';
import { Link } from '../../widgets/link';
import { DraftBox } from './draft-box';
import { Gutter } from './gutter';
import { MOST_BYTES } from './list-columns';

function Bytes({ bytes, row }: { bytes: Uint8Array; row: Row }): JSX.Element {
  const count = row.size > MOST_BYTES ? MOST_BYTES - 1 : row.size;
  return (
    <span class="bytes">
      {Array.from(bytes.subarray(row.offset, row.offset + count), (byte, index) => (
        <span key={index} data-byte={row.offset + index}>
          {hex(byte, 2)}{' '}
        </span>
      ))}
      {count < row.size && '…'}
    </span>
  );
}

function Statement({ song, row }: { song: Shown; row: Row }): JSX.Element {
  return (
    <span class="statement clipped">
      <span class="mnemonic" data-hover>
        {row.opcode.mnemonic}
      </span>
      {song.describer.operandTexts(row).map((text, index) => (
        <Fragment key={index}>
          {index === 0 ? ' ' : ', '}
          <span class="operand" data-hover data-operand={index} data-target={row.targets?.[index]}>
            {text}
          </span>
        </Fragment>
      ))}
    </span>
  );
}

/** The colour of the one track that reaches a row; grey where several do. */
export function trackStripe({ tracks }: Row): Record<string, string> | undefined {
  if (tracks === 0) return undefined;
  const isShared = (tracks & (tracks - 1)) !== 0;
  return { '--track': isShared ? 'var(--muted)' : trackColour(firstTrackOf(tracks)) };
}

interface Props {
  readonly song: Shown;
  readonly index: number;
  readonly isSelected: boolean;
  readonly isCursor: boolean;
  /** The track that is sounding it. */
  readonly litBy: number | undefined;
  /** Whether their column has room. They are a third of a row's elements, so without it they are not made. */
  readonly hasBytes: boolean;
}

export function ListRow({ song, index, isSelected, isCursor, litBy, hasBytes }: Props): JSX.Element {
  const row = song.listing.rows[index];
  const problem = problemsByRow.value.get(index)?.[0];
  const isEdited = draft.value?.mode === 'replace' && draft.value.row === index;
  const isCommand = row.opcode.kind !== 'header' && row.opcode.kind !== 'data';
  const classes = [
    `line row kind-${row.opcode.kind}`,
    isCursor && 'cursor',
    litBy !== undefined && 'lit',
    matchedRows.value.has(index) && 'matched',
    isCommand && row.tick === NEVER && 'unplayed',
    song.describer.isSkipped(row) && 'skipped',
    stopClass(row.offset),
  ];
  return (
    <div
      class={classes.filter(Boolean).join(' ')}
      id={`row-${index}`}
      role="option"
      aria-selected={isSelected}
      data-offset={row.offset}
      style={litBy === undefined ? trackStripe(row) : { '--track': trackColour(litBy) }}
    >
      <Gutter row={row} problem={problem} />
      <span class="offset">{offsetText(row.offset)}</span>
      <span class="time clipped">
        {row.tick === NEVER ? '' : musicalTime(song.performance.meter, row.tick)}
      </span>
      {hasBytes ? <Bytes bytes={song.song.bytes} row={row} /> : <span class="bytes" />}
      {isEdited ? <DraftBox song={song} /> : <Statement song={song} row={row} />}
      {!isEdited && (
        <span class="meaning clipped">
          {song.sound.kind === 'bank' && programOperand(row.opcode) >= 0 && (
            <Link tooltip="Show the instrument (J)" isInRow onFollow={() => showInstruments()}>
              <Icon name="piano" class="program-link" />
            </Link>
          )}
          <span data-hover class={problem?.severity === 'error' ? 'error' : undefined}>
            {problem?.severity === 'error' ? problem.message : song.describer.meaning(row)}
          </span>
        </span>
      )}
    </div>
  );
}
