import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { consume, keyName } from '../../actions/action';
import { closeDraft, draft, submitDraft } from '../../state/editing';
import { hideHover } from '../../state/hover';
import type { Shown } from '../../state/song';
import { draftAnchor, suggestionsFor } from './draft-hint';

function handleKey(event: KeyboardEvent, song: Shown): void {
  const key = keyName(event);
  const open = draft.value;
  const completion =
    key === 'Tab' && open?.mode !== 'bytes' ? suggestionsFor(song.format, open?.text ?? '').at(0) : undefined;
  if (key === 'Enter') submitDraft();
  else if (key === 'Escape') closeDraft();
  else if (open && completion) draft.value = { ...open, text: `${completion.mnemonic} `, refusal: undefined };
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
      onInput={(event) => (draft.value = { ...open, text: event.currentTarget.value, refusal: undefined })}
      onKeyDown={(event) => handleKey(event, song)}
      onContextMenu={(event) => event.stopPropagation()}
      onBlur={() => {
        // Going to another window, to look something up, keeps what was typed.
        if (document.hasFocus()) draft.value = undefined;
      }}
    />
  );
}
