import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { consume, keyName } from '../../actions/action';
import { stepDraftedProgram } from '../../instruments/draft-programs';
import { closeDraft, draft, submitDraft } from '../../state/editing';
import { hideHover } from '../../state/hover';
import type { Shown } from '../../state/song';
import { chosenSuggestion, draftAnchor, suggestionsFor } from './draft-hint';

function setText(text: string): void {
  chosenSuggestion.value = 0;
  if (draft.value) draft.value = { ...draft.value, text, refusal: undefined };
}

function handleKey(event: KeyboardEvent, song: Shown): void {
  if (stepDraftedProgram(event)) return;
  const key = keyName(event);
  const suggestions =
    !draft.value || draft.value.mode === 'bytes' ? [] : suggestionsFor(song.format, draft.value.text);
  const count = suggestions.length;
  if (key === 'Enter') submitDraft();
  else if (key === 'Escape') closeDraft();
  else if (count > 0 && key === 'Tab') setText(`${suggestions[chosenSuggestion.value % count].mnemonic} `);
  else if (count > 0 && key === 'Down') chosenSuggestion.value = (chosenSuggestion.value + 1) % count;
  else if (count > 0 && key === 'Up') chosenSuggestion.value = (chosenSuggestion.value + count - 1) % count;
  else return;
  consume(event);
}

/** The box in which a command or bytes are typed. */
export function DraftBox({ song }: { song: Shown }): JSX.Element | null {
  const ref = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const box = ref.current;
    if (!box) return undefined;
    const [start, end] = draft.peek()?.selected ?? [0, box.value.length];
    hideHover();
    chosenSuggestion.value = 0;
    box.focus({ preventScroll: true });
    box.setSelectionRange(start, end);
    const place = (): void => void (draftAnchor.value = box.getBoundingClientRect());
    place();
    document.addEventListener('scroll', place, true);
    return () => document.removeEventListener('scroll', place, true);
  }, []);
  const open = draft.value;
  if (!open) return null;
  return (
    <input
      ref={ref}
      type="text"
      class="draft"
      spellcheck={false}
      aria-label={open.mode === 'bytes' ? 'Bytes in hexadecimal' : 'Command'}
      aria-invalid={open.refusal !== undefined}
      aria-describedby="draft-hint"
      title="Enter applies it, and Escape cancels"
      value={open.text}
      onInput={(event) => setText(event.currentTarget.value)}
      onKeyDown={(event) => handleKey(event, song)}
      onContextMenu={(event) => event.stopPropagation()}
      onBlur={() => {
        // Going to another window, to look something up, keeps what was typed.
        if (document.hasFocus()) draft.value = undefined;
      }}
    />
  );
}
