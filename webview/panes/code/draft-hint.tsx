import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Format } from '../../../core/model/format';
import type { Opcode } from '../../../core/model/opcode';
import { opcodeNamed } from '../../../core/song/assembly/directives';
import { documentOpcode } from '../../../core/song/reading/documentation';
import { DraftPrograms, programDraft } from '../../instruments/draft-programs';
import { draft } from '../../state/editing';
import { Popup } from '../../widgets/popup';

const MOST_SUGGESTIONS = 8;

export const draftAnchor = signal(new DOMRect());
/** The index of the suggestion that Tab takes. */
export const chosenSuggestion = signal(0);

/** The commands whose mnemonic starts with what is typed, and then those whose title has it. */
export function suggestionsFor(format: Format, text: string): Opcode[] {
  const word = text.trimStart().toLowerCase();
  if (!/^\S+$/.test(word)) return [];
  const byMnemonic = format.opcodes.mnemonics().filter((mnemonic) => mnemonic.startsWith(word));
  const byTitle = format.opcodes.entries.filter(({ title }) => title.toLowerCase().includes(word));
  const mnemonics = new Set([
    ...byMnemonic.sort((a, b) => a.length - b.length),
    ...byTitle.map(({ mnemonic }) => mnemonic),
  ]);
  return [...mnemonics].flatMap((mnemonic) => opcodeNamed(format, mnemonic) ?? []).slice(0, MOST_SUGGESTIONS);
}

function Help({ format, text }: { format: Format; text: string }): JSX.Element {
  if (programDraft.value) return <DraftPrograms drafted={programDraft.value} />;
  const suggestions = suggestionsFor(format, text);
  const opcode = opcodeNamed(format, text.trim().split(/\s/)[0]);
  if (suggestions.length > 0) {
    return (
      <>
        {suggestions.map(({ mnemonic, title }, index) => (
          <div key={mnemonic}>
            <code>{mnemonic}</code> <span class="muted">{title}</span>{' '}
            {index === chosenSuggestion.value && <kbd>Tab</kbd>}
          </div>
        ))}
      </>
    );
  }
  if (!opcode) return <div class="muted">Type a mnemonic, or a word of a command’s name.</div>;
  return (
    <>
      <strong>{opcode.title}</strong>
      {documentOpcode(opcode).operands.map(({ name, range }, index) => (
        <div key={index}>
          <code>{name}</code> <span class="muted">{range}</span>
        </div>
      ))}
    </>
  );
}

/** Under the draft's box: why the edit was refused, or else what can be typed. */
export function DraftHint({ format }: { format: Format }): JSX.Element | null {
  const open = draft.value;
  if (!open || (open.mode === 'bytes' && open.refusal === undefined)) return null;
  return (
    <Popup
      id="draft-hint"
      class={open.refusal ? 'draft-hint refusal' : 'draft-hint'}
      role="status"
      anchor={draftAnchor.value}
      side="below"
    >
      {open.refusal ?? <Help format={format} text={open.text} />}
    </Popup>
  );
}
