import type { JSX } from 'preact';
import { plural } from '../../../core/base/numbers';
import type { ImportView } from '../../../core/protocol/import-view';
import type { HostAction } from '../../../core/protocol/to-host';
import { Button, Icon } from '../../controls';
import { tellHost } from '../../host';
import { isImporting, showsParts } from '../../state/import';

const asking = (action: HostAction) => (): void => tellHost({ type: 'action', action });
const counted = (bytes: number): string => bytes.toLocaleString('en');

function sizeText({ size: { sequence, replaced, bank, budget = 0 }, refusal, verdict }: ImportView): string {
  if (refusal !== undefined) return '';
  return [
    `${counted(sequence)} bytes`,
    replaced !== undefined && ` in place of ${counted(replaced)}`,
    bank !== undefined && `, bank ${counted(bank)} of ${counted(budget)}`,
    verdict && verdict.outlook !== 'unknown' && `: ${verdict.outlook}`,
  ]
    .filter(Boolean)
    .join('');
}

/** Where an import goes, and the buttons that put it there. */
export function ImportBar({ view }: { view: ImportView }): JSX.Element {
  const { target, buttons, refusal, parts } = view;
  const [save, saveAs] = buttons;
  return (
    <div class="import-bar" role="toolbar" aria-label="Import" aria-busy={isImporting.value} data-pane>
      <Button
        class="text-button import-target"
        label={`Import as: ${target}`}
        tooltip={`${target}. Choose another target…`}
        onClick={asking('importMidi')}
      >
        <span class="muted">Import as:</span>
        <span class="clipped">{target}</span>
        <Icon name="chevron-down" />
      </Button>
      <span class="clipped muted import-size" role="status" title={sizeText(view)}>
        {isImporting.value ? 'Importing…' : sizeText(view)}
      </span>
      <Button
        class="text-button"
        tooltip={`Show the table of ${plural(parts.length, 'part')}, or else the commands`}
        label="Parts"
        pressed={showsParts.value}
        onClick={() => (showsParts.value = !showsParts.value)}
      >
        <Icon name="table" />
        Parts
      </Button>
      {saveAs !== undefined && (
        <Button
          look="secondary"
          tooltip={saveAs}
          disabled={refusal !== undefined}
          onClick={asking('saveImportAs')}
        >
          {saveAs}
        </Button>
      )}
      <Button
        look="primary"
        class="import-save"
        tooltip={`${save} (Ctrl+S)`}
        disabled={refusal !== undefined}
        onClick={asking('saveImport')}
      >
        {save}
      </Button>
    </div>
  );
}
