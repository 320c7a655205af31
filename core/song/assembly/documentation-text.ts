import type { Documentation, OperandDocumentation } from '../reading/documentation';

/** Markdown that shows just this text, on one line. */
export function escapeMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

function operandItem({ name, storage, range, doc, value, focused }: OperandDocumentation): string {
  const heading = escapeMarkdown(value === undefined ? name : `${name}: ${value}`);
  const facts = escapeMarkdown([range, storage].filter(Boolean).join('; '));
  return `- ${focused ? `**${heading}**` : `*${heading}*`} (${facts}). ${escapeMarkdown(doc)}`;
}

/** Documentation as Markdown, with all of its text escaped. */
export function documentationText(documentation: Documentation): string {
  const { mnemonic, title, meaning, doc, operands, layout, quirks } = documentation;
  return [
    `**${escapeMarkdown(mnemonic)}** · ${escapeMarkdown(title)}`,
    meaning && meaning !== title && `**${escapeMarkdown(meaning.trim())}**`,
    escapeMarkdown(doc),
    operands.map(operandItem).join('\n'),
    layout.length > 0 && `Bytes: ${layout.map(escapeMarkdown).join(' · ')}`,
    ...quirks.map((quirk) => `> ${escapeMarkdown(quirk)}`),
  ]
    .filter(Boolean)
    .join('\n\n');
}
