import * as vscode from 'vscode';
import { editorRange } from './moment';
import type { Step } from './protocol';

/** A line in a loop has a step for each round. The panel lists them all. */
const STEPS_BESIDE_A_LINE = 3;

interface Look {
  place: vscode.TextEditorDecorationType;
  label: vscode.TextEditorDecorationType;
}

/** The steps of an explanation, drawn in the source: each place is framed, with its cost at the line's end. */
export class Marks implements vscode.Disposable {
  private readonly taken = look('editorInfo.foreground');
  private readonly failed = look('editorError.foreground');
  private marked: { uri: string; steps: Step[] } | undefined;
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => {
    this.draw();
  });

  isIn(document: vscode.TextDocument): boolean {
    return this.marked?.uri === document.uri.toString() && this.marked.steps.length > 0;
  }

  set(marked: { uri: string; steps: Step[] } | undefined): void {
    this.marked = marked;
    this.draw();
  }

  dispose(): void {
    const types = [this.taken, this.failed].flatMap(({ place, label }) => [place, label]);
    vscode.Disposable.from(this.listener, ...types).dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = byLine(this.isIn(editor.document) ? (this.marked?.steps ?? []) : []);
      for (const style of [this.taken, this.failed]) {
        const chosen = [...lines].filter(([, steps]) => steps.some(isViolation) === (style === this.failed));
        const places = chosen.flatMap(([, steps]) => steps.filter(({ kind }) => kind !== 'gap'));
        const distinct = new Map(places.map(({ range }) => [JSON.stringify(range), firstLine(editor.document, range)]));
        editor.setDecorations(style.place, [...distinct.values()]);
        editor.setDecorations(style.label, chosen.map(([line, steps]) => labelled(editor.document, line, steps)));
      }
    }
  }
}

type Numbered = Step & { number: number };

function byLine(steps: Step[]): Map<number, Numbered[]> {
  const lines = new Map<number, Numbered[]>();
  for (const [index, step] of steps.entries()) {
    const { line } = step.range.start;
    lines.set(line, [...(lines.get(line) ?? []), { ...step, number: index + 1 }]);
  }
  return lines;
}

function isViolation({ kind }: Step): boolean {
  return kind === 'violation';
}

/** A frame around a whole block would hide the steps within it. */
function firstLine(document: vscode.TextDocument, range: Step['range']): vscode.Range {
  const whole = editorRange(range);
  return whole.isSingleLine ? whole : whole.with({ end: lineEnd(document, range.start.line) });
}

function labelled(document: vscode.TextDocument, line: number, steps: Numbered[]): vscode.DecorationOptions {
  const shown = steps.filter((step, index) => index < STEPS_BESIDE_A_LINE || step === steps.find(isViolation));
  const labels = shown.map(({ number, label }) => `${number}. ${label}`);
  if (shown.length < steps.length) {
    labels.push(`${steps.length - shown.length} more`);
  }
  const end = lineEnd(document, line);
  return { range: new vscode.Range(end, end), renderOptions: { after: { contentText: labels.join(' · ') } } };
}

function lineEnd(document: vscode.TextDocument, line: number): vscode.Position {
  return document.validatePosition(new vscode.Position(line, Number.MAX_SAFE_INTEGER));
}

function look(colourName: string): Look {
  const color = new vscode.ThemeColor(colourName);
  return {
    place: vscode.window.createTextEditorDecorationType({
      borderWidth: '1px',
      borderStyle: 'solid',
      borderRadius: '3px',
      borderColor: color,
      overviewRulerColor: color,
    }),
    label: vscode.window.createTextEditorDecorationType({ after: { color, margin: '0 0 0 2ch' } }),
  };
}
