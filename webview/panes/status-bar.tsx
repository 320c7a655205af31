import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { plural } from '../../core/base/numbers';
import { isEnabled, tooltipOf } from '../actions/action';
import { VIEW } from '../actions/view-actions';
import { ActionButton, Button, Icon } from '../controls';
import { selectedNotes } from '../state/notes';
import { problems, SEVERITIES } from '../state/problems';
import { selection } from '../state/selection';
import { file, offsetText, shown } from '../state/song';

const summary = computed(() => {
  if (!shown.value) return '';
  const { song, performance } = shown.value;
  if (!selection.value)
    return `${plural(song.bytes.length, 'byte')}, ${plural(performance.notes.length, 'note')}`;
  const { start, end, firstRow, lastRow } = selection.value;
  return [
    `0x${offsetText(start)}`,
    plural(end - start, 'byte'),
    lastRow > firstRow && plural(lastRow - firstRow + 1, 'row'),
    selectedNotes.value.length > 0 && `plays ${plural(selectedNotes.value.length, 'note')}`,
  ]
    .filter(Boolean)
    .join(', ');
});

function ProblemCounts(): JSX.Element {
  const counts = SEVERITIES.map(
    (severity) => problems.value.filter((problem) => problem.severity === severity).length,
  );
  const labels = ['error', 'warning', 'remark'].map((noun, index) => plural(counts[index], noun));
  return (
    <button
      class="count problem-counts"
      title={`${labels.join(', ')}. ${tooltipOf(VIEW.problems)}`}
      onClick={VIEW.problems.run}
    >
      {SEVERITIES.map(
        (severity, index) =>
          (counts[index] > 0 || severity !== 'info') && (
            <span key={severity} class="count">
              <Icon name={severity} class={counts[index] > 0 ? severity : ''} />
              <span aria-hidden="true">{counts[index]}</span>
              <span class="unseen">{labels[index]}</span>
            </span>
          ),
      )}
    </button>
  );
}

/** Calls back the panes that are not shown. */
function FoldedPanes(): JSX.Element {
  const folded = [VIEW.songs, VIEW.sidebar, VIEW.roll, VIEW.hex].filter(
    (pane) => isEnabled(pane) && !pane.checked?.(),
  );
  return (
    <span class="count">
      {folded.map((pane) => (
        <Button
          key={pane.title}
          class="text-button"
          label={`Show: ${pane.title}`}
          tooltip={`Show: ${tooltipOf(pane)}`}
          onClick={pane.run}
        >
          <Icon name="chevron-right" />
          {pane.title}
        </Button>
      ))}
    </span>
  );
}

export function StatusBar(): JSX.Element {
  const { readOnly, formatName } = file.value ?? {};
  return (
    <footer class="status-bar">
      <ProblemCounts />
      <span class="clipped summary">{summary}</span>
      <FoldedPanes />
      {readOnly !== undefined && (
        <span class="count read-only" title={readOnly}>
          <Icon name="lock" />
          Read-only
        </span>
      )}
      <span class="clipped format-name" title={formatName}>
        {shown.value?.format.name ?? formatName}
      </span>
      <ActionButton action={{ ...VIEW.keys, checked: undefined }} />
    </footer>
  );
}
