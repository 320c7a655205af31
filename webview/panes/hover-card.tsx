import type { JSX } from 'preact';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import type { Row } from '../../core/model/listing';
import { glanceAt } from '../../core/song/reading/glance';
import { NAVIGATION } from '../actions/navigation-actions';
import { Icon } from '../controls';
import { type Hover, hover } from '../state/hover';
import { problemsByRow } from '../state/problems';
import { type Shown, shown } from '../state/song';
import { Popup } from '../widgets/popup';
import { ByteLayout } from './byte-layout';

function Explanation({ song, row, focus }: { song: Shown; row: Row } & Pick<Hover, 'focus'>): JSX.Element {
  const { summary, parts, operand, cautions } = glanceAt(song.describer, row, focus);
  const meaning = song.describer.meaning(row);
  return (
    <>
      <p class="hover-head">
        <strong>{meaning}</strong>
        <span class="muted">
          <kbd>{NAVIGATION.documentation.keys[0]}</kbd> for more
        </span>
      </p>
      {operand ? (
        <p>
          <code>{operand.name}</code> {operand.range && <span class="muted">({operand.range})</span>}{' '}
          {operand.doc}
        </p>
      ) : (
        <p>{summary}</p>
      )}
      <ByteLayout parts={parts} />
      {cautions.map((caution) => (
        <p key={caution} class="quirk">
          {caution}
        </p>
      ))}
    </>
  );
}

/** It never takes the pointer, so a click always reaches what lies beneath. */
export function HoverCard(): JSX.Element | null {
  const song = shown.value;
  if (!hover.value || !song) return null;
  const { anchor, offset, focus, lead } = hover.value;
  const index = rowIndexAt(song.listing, offset);
  const row = song.listing.rows[index];
  return (
    <Popup class="hover" role="tooltip" anchor={anchor} side="below">
      {lead === undefined ? (
        <Explanation song={song} row={row} focus={focus} />
      ) : (
        <>
          <strong>{lead}</strong>
          <code class="clipped">{song.describer.statement(row)}</code>
        </>
      )}
      {problemsByRow.value.get(index)?.map(({ severity, message }) => (
        <p key={message} class="hover-problem">
          <Icon name={severity} class={severity} />
          {message}
        </p>
      ))}
    </Popup>
  );
}
