import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import type { OperandDocumentation } from '../../core/song/reading/documentation';
import { Icon } from '../controls';
import { hover, hoverFor, hoverIsPinned, keepHover, pointAt } from '../state/hover';
import { hexHasFocus } from '../state/layout';
import { selection } from '../state/selection';
import { offsetText } from '../state/song';
import { Popup } from '../widgets/popup';

function showAtCursor(cursor: number): void {
  const inHex = hexHasFocus();
  const anchor = document.querySelector(inHex ? '.hex .cursor' : '.list .cursor .mnemonic');
  if (anchor) hover.value = hoverFor(anchor.getBoundingClientRect(), cursor, inHex ? 'byte' : undefined);
}

function OperandEntry({ operand }: { operand: OperandDocumentation }): JSX.Element {
  const { name, value, range, storage, doc, focused } = operand;
  return (
    <div class={focused ? 'hover-operand focused' : 'hover-operand'}>
      <dt>{name}</dt>
      <dd>
        {value !== undefined && <strong>{value} </strong>}
        <span class="muted">({[range, storage].filter(Boolean).join('; ')})</span>
        <div>{doc}</div>
      </dd>
    </div>
  );
}

export function HoverCard(): JSX.Element | null {
  useSignalEffect(() => {
    const cursor = selection.value?.cursor;
    if (!hoverIsPinned.value || cursor === undefined) return undefined;
    // The cursor's line is drawn in the frame after the one that scrolls to it.
    let frame = requestAnimationFrame(() => (frame = requestAnimationFrame(() => showAtCursor(cursor))));
    return () => cancelAnimationFrame(frame);
  });
  if (!hover.value) return null;
  const { anchor, documentation, offset, statement, problems, lead } = hover.value;
  const { title, meaning, doc, operands, layout, quirks } = documentation;
  return (
    <Popup
      class="hover"
      role="tooltip"
      aria-live="polite"
      anchor={anchor}
      side={lead === undefined ? 'above' : 'below'}
      data-passive={lead !== undefined}
      onPointerEnter={keepHover}
      onPointerLeave={() => pointAt()}
    >
      {lead !== undefined && <div class="hover-part">{lead}</div>}
      {problems.map(({ severity, message }) => (
        <div key={message} class="hover-part hover-problem">
          <Icon name={severity} class={severity} />
          {message}
        </div>
      ))}
      <div class="hover-part hover-head">
        <code class="clipped">{statement}</code>
        <span class="muted">0x{offsetText(offset)}</span>
      </div>
      {lead === undefined && (
        <div class="hover-part">
          <p>
            <strong>{title}.</strong> {doc}
          </p>
          {meaning !== title && <p class="hover-meaning">{meaning}</p>}
          <dl>
            {operands.map((operand, index) => (
              <OperandEntry key={index} operand={operand} />
            ))}
          </dl>
          {layout.length > 0 && (
            <p class="hover-layout">
              <span class="muted">Bytes</span>
              {layout.map((part, index) => (
                <code key={index}>{part}</code>
              ))}
            </p>
          )}
          {quirks.map((quirk) => (
            <p key={quirk} class="hover-quirk">
              {quirk}
            </p>
          ))}
        </div>
      )}
    </Popup>
  );
}
