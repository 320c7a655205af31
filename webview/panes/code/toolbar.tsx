import type { JSX } from 'preact';
import { consume, isEnabled, keyName, tooltipOf } from '../../actions/action';
import { NAVIGATION } from '../../actions/navigation-actions';
import { PLAYBACK } from '../../actions/playback-actions';
import { VIEW } from '../../actions/view-actions';
import { ActionButton, Select } from '../../controls';
import { matchBefore, matches, query, showMatch } from '../../state/find';
import { focusOn } from '../../state/layout';
import { notify } from '../../state/notice';
import { jumpTo, selectBytes, selection } from '../../state/selection';
import { offsetBase, offsetText, type Shown } from '../../state/song';
import { trackFilter } from '../../state/tracks';

function MatchCount(): JSX.Element {
  const count = matches.value.length;
  const start = selection.value?.start ?? -1;
  const index = matchBefore(start);
  const current = index >= 0 && matches.value[index].offset === start ? index + 1 : '?';
  return (
    <span class={count > 0 ? 'match-count muted' : 'match-count error'} role="status">
      {count > 0 ? `${current} of ${count}` : 'No results'}
    </span>
  );
}

function handleFindKey(event: KeyboardEvent): void {
  const key = keyName(event);
  if (key === 'Enter' || key === 'Shift+Enter') {
    showMatch(key === 'Enter' ? 1 : -1);
  } else if (key === 'Escape') {
    query.value = '';
    focusOn('list');
  } else {
    return;
  }
  consume(event);
}

function Find(): JSX.Element {
  return (
    <div class="find">
      <input
        type="text"
        data-focus="find"
        placeholder="Find text, opcode or bytes"
        spellcheck={false}
        aria-label={NAVIGATION.find.title}
        title={tooltipOf(NAVIGATION.find)}
        value={query.value}
        onInput={(event) => {
          query.value = event.currentTarget.value;
          showMatch(0);
        }}
        onKeyDown={handleFindKey}
      />
      {query.value && <MatchCount />}
      {query.value && <ActionButton action={NAVIGATION.previousMatch} />}
      {query.value && <ActionButton action={NAVIGATION.nextMatch} />}
    </div>
  );
}

/** Returns whether the text named a place: a label, a hexadecimal offset, or a decimal one after `#`. */
function goTo({ listing, song }: Shown, text: string): boolean {
  const label = listing.labels.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const typed = text.startsWith('#')
    ? Number(text.slice(1))
    : Number(`0x${text.replace(/^(0x|\$)|h$/gi, '')}`);
  const offset = label?.offset ?? typed - offsetBase.value;
  if (!Number.isInteger(offset) || offset < 0 || offset >= song.bytes.length) {
    const range = `0x${offsetText(0)} to 0x${offsetText(Math.max(0, song.bytes.length - 1))}`;
    notify('error', `“${text}” is neither a label nor an offset from ${range}.`);
    return false;
  }
  jumpTo(offset);
  if (selection.value?.start !== offset) selectBytes(offset, offset);
  return true;
}

function GoTo({ song }: { song: Shown }): JSX.Element {
  return (
    <input
      type="text"
      class="go-to"
      data-focus="offset"
      placeholder="Go to offset"
      spellcheck={false}
      aria-label={NAVIGATION.goToOffset.title}
      title={`${tooltipOf(NAVIGATION.goToOffset)}. Offsets are hexadecimal; #123 is decimal.`}
      onKeyDown={(event) => {
        const key = keyName(event);
        const box = event.currentTarget;
        if (key !== 'Escape' && !(key === 'Enter' && goTo(song, box.value.trim()))) return;
        consume(event);
        box.value = '';
        focusOn('list');
      }}
    />
  );
}

export function Toolbar({ song }: { song: Shown }): JSX.Element {
  const tracks = song.listing.tracks.map(({ index, name }) => ({ id: String(index), name }));
  return (
    <div class="toolbar" role="toolbar" aria-label="Commands">
      <ActionButton action={NAVIGATION.back} />
      <Select
        label="Filter by track"
        tooltip="List only one track’s commands (O)"
        value={String(trackFilter.value ?? '')}
        options={[{ id: '', name: 'All tracks' }, ...tracks]}
        onChange={(id) => (trackFilter.value = id === '' ? undefined : Number(id))}
      />
      <Find />
      <GoTo song={song} />
      {isEnabled(VIEW.offsets) && <ActionButton action={VIEW.offsets} />}
      <ActionButton action={NAVIGATION.documentation} />
      <ActionButton action={PLAYBACK.playFromCommand} />
      <ActionButton action={PLAYBACK.follow} />
    </div>
  );
}
