import * as vscode from 'vscode';
import { type Completion, completionsAt, signatureAt } from '../../core/song/assembly/language/completion';
import { hoverAt } from '../../core/song/assembly/language/hover';
import { documentOpcode } from '../../core/song/reading/documentation';
import { analysisOf, positionOf, rangeOf } from './documents';
import { documentationMarkdown } from './markdown';

export const hoverProvider: vscode.HoverProvider = {
  provideHover(document, position) {
    const hover = hoverAt(analysisOf(document), positionOf(position));
    return hover && new vscode.Hover(new vscode.MarkdownString(hover.markdown), rangeOf(hover.place));
  },
};

type CompletionItem = vscode.CompletionItem & Pick<Completion, 'opcode'>;

function completionItem(
  { kind, text, description, opcode, operands }: Completion,
  range: vscode.Range,
): CompletionItem {
  const { Keyword, Reference, Constant, EnumMember } = vscode.CompletionItemKind;
  const item = new vscode.CompletionItem(
    { label: text, description, detail: operands ? ` ${operands}` : undefined },
    { command: Keyword, label: Reference, note: Constant, format: EnumMember }[kind],
  );
  return Object.assign(item, { range, opcode });
}

export const completionProvider: vscode.CompletionItemProvider<CompletionItem> = {
  provideCompletionItems(document, position) {
    const found = completionsAt(analysisOf(document), positionOf(position));
    return found?.items.map((item) => completionItem(item, rangeOf(found.place)));
  },
  resolveCompletionItem(item) {
    if (item.opcode) item.documentation = documentationMarkdown(documentOpcode(item.opcode));
    return item;
  },
};

export const signatureProvider: vscode.SignatureHelpProvider = {
  provideSignatureHelp(document, position) {
    const found = signatureAt(analysisOf(document).source, positionOf(position));
    if (!found) return undefined;
    const { mnemonic, title, operands } = documentOpcode(found.opcode);
    let label = mnemonic;
    const parameters = operands.map(({ name, range, doc }, index) => {
      label += `${index === 0 ? '' : ','} ${name}`;
      return new vscode.ParameterInformation(
        [label.length - name.length, label.length],
        range ? `${range}. ${doc}` : doc,
      );
    });
    const signature = Object.assign(new vscode.SignatureInformation(label, title), { parameters });
    return Object.assign(new vscode.SignatureHelp(), {
      signatures: [signature],
      activeParameter: found.operand,
    });
  },
};
