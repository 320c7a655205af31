import { unstored } from '../../../kit/listing/codecs';
import { opcodeTable } from '../../../kit/listing/commands';
import type { Opcode } from '../../../model/opcode';
import { CONTROLLERS } from './controllers';
import { EVENTS, WAIT } from './events';
import { HEADER_FIELDS } from './header';

/** How a message is stored. Text never says: the assembler works it out from the lines above. */
export interface Storage {
  /** A wait of its own comes first. Otherwise the row starts with a delta time of 0. */
  readonly afterWait: boolean;
  readonly hasStatus: boolean;
}

const ZERO_DELTA: Opcode = {
  mnemonic: WAIT.mnemonic,
  title: 'Delta time of 0',
  kind: 'wait',
  layout: [0],
  doc: 'The leading 00 says that this event comes at the same time as the one before it.',
};

const STATUS_IS_RUNNING = 'Running status: this event stores no status byte, and reuses the last one.';

function withoutStatus(message: Opcode): Opcode {
  const [status, ...data] = message.layout;
  const channel =
    typeof status === 'number' ? [] : [{ ...status, codec: unstored(status.codec.min, status.codec.max) }];
  return {
    ...message,
    id: `${message.mnemonic}/running`,
    layout: [...channel, ...data],
    quirks: [STATUS_IS_RUNNING, ...(message.quirks ?? [])],
  };
}

function withZeroDelta(form: Opcode): Opcode {
  return {
    ...form,
    id: `${form.id ?? form.mnemonic}/now`,
    layout: [0, ...form.layout],
    prefixes: [ZERO_DELTA],
  };
}

const MESSAGES = [...EVENTS, ...CONTROLLERS];
const FORMS = new Map(
  MESSAGES.map((message) => {
    const afterWait = [message, withoutStatus(message)];
    return [message, [...afterWait, ...afterWait.map(withZeroDelta)]];
  }),
);

const formIndex = ({ afterWait, hasStatus }: Storage): number => (afterWait ? 0 : 2) + (hasStatus ? 0 : 1);

const MESSAGES_BY_FORM = new Map(
  [...FORMS].flatMap(([message, forms]) =>
    forms.map((form, index) => [form, { message, hasStatus: index % 2 === 0 }] as const),
  ),
);

/** The form in which a message is stored. */
export function formOf(message: Opcode, storage: Storage): Opcode {
  return FORMS.get(message)?.[formIndex(storage)] ?? message;
}

/** The message that this is a form of. Undefined for waits, header fields and data. */
export function messageOfForm(
  form: Opcode,
): { readonly message: Opcode; readonly hasStatus: boolean } | undefined {
  return MESSAGES_BY_FORM.get(form);
}

export const OPCODES = opcodeTable([...HEADER_FIELDS, WAIT, ...MESSAGES], [...MESSAGES_BY_FORM.keys()]);
