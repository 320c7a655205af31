// While a program change is being typed, the hint under it lists the programs and sounds the one that is named.
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Patch } from '../../core/model/instruments';
import { opcodeNamed } from '../../core/song/assembly/directives';
import { MIDDLE_C, noteFrom } from '../../core/song/instruments/choosing';
import { patchOfRow, programOperand } from '../../core/song/instruments/program-rows';
import { consume, keyName } from '../actions/action';
import { draft, submitDraft } from '../state/editing';
import { shown } from '../state/song';
import { selectedTrack } from '../state/tracks';
import { useSongsBank } from './bank';
import { indexOfPatch, offeredLines, type ProgramLine, ProgramList, previewProgram } from './program-list';

const STEPS: Readonly<Partial<Record<string, number>>> = { Up: -1, Down: 1, PageUp: -8, PageDown: 8 };

interface ProgramDraft {
  /** Its program is NaN until a number is typed. */
  readonly patch: Patch;
  /** The next that the track plays. */
  readonly key: number;
  textWith(program: number): string;
}

export const programDraft = computed((): ProgramDraft | undefined => {
  const [open, song] = [draft.value, shown.value];
  const [, start, mnemonic, rest] = /^(\s*(\S+)\s+)(.*)$/.exec(open?.text ?? '') ?? [];
  if (!open || open.mode === 'bytes' || !song?.format.banks || !mnemonic) return undefined;
  const opcode = opcodeNamed(song.format, mnemonic);
  const operand = opcode ? programOperand(opcode) : -1;
  const operands = rest.split(',').map((text) => text.trim());
  if (operand < 0 || operand >= operands.length) return undefined;
  const row = song.listing.rows[open.row];
  const next = noteFrom(song.performance, selectedTrack.value ?? 0, row.tick);
  const bank = (patchOfRow(row, song.performance) ?? next?.[1])?.bank ?? 0;
  return {
    patch: { bank, program: operands[operand] === '' ? NaN : Number(operands[operand]) },
    key: next?.[0].key ?? MIDDLE_C,
    textWith: (program) => start + operands.with(operand, String(program)).join(', '),
  };
});

/** The command picks only within the bank that its track has chosen. */
const lines = computed(() =>
  offeredLines.value.filter(({ bank }) => bank === programDraft.value?.patch.bank),
);

function type({ program }: ProgramLine): void {
  const text = programDraft.value?.textWith(program);
  if (draft.value && text) draft.value = { ...draft.value, text, refusal: undefined };
}

/** True if the key was one that moves through the programs. */
export function stepDraftedProgram(event: KeyboardEvent): boolean {
  const [step, drafted] = [STEPS[keyName(event)], programDraft.value];
  if (step === undefined || !drafted || lines.value.length === 0) return false;
  const { program } = drafted.patch;
  const onward = lines.value.filter((line) => !((line.program - program) * step <= 0));
  const next = step > 0 ? onward.slice(0, step).at(-1) : onward.slice(step).at(0);
  if (next) type(next);
  consume(event);
  return true;
}

export function DraftPrograms({ drafted }: { drafted: ProgramDraft }): JSX.Element {
  useSongsBank();
  const current = indexOfPatch(lines.value, drafted.patch);
  const heard = useRef(drafted.patch.program);
  useLayoutEffect(() => {
    if (current >= 0 && heard.current !== drafted.patch.program)
      previewProgram(lines.value[current], drafted.key);
    heard.current = drafted.patch.program;
  }, [drafted.patch.program]);
  const isLacking = current < 0 && lines.value.length > 0 && Number.isInteger(drafted.patch.program);
  return (
    // The box keeps the focus, since it closes without it.
    <div class="program-choices" onMouseDown={(event) => event.preventDefault()}>
      <ProgramList
        id="drafted-program"
        lines={lines.value}
        current={current}
        onHighlight={type}
        onTake={submitDraft}
      />
      <p class={isLacking ? 'warning' : 'muted'}>
        {isLacking
          ? `There is no program ${drafted.patch.program}.`
          : 'Up and Down let you hear the programs.'}
      </p>
    </div>
  );
}
