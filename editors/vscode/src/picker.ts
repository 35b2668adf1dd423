import * as vscode from 'vscode';
import { figure } from './numbers';
import type { Answer, Outcome } from './protocol';

/** Any other outcome can be typed. */
const ROWS_OF_AN_ANSWER = 500;

interface Item extends vscode.QuickPickItem {
  outcome?: Outcome;
}

/** Offers the rows of the answers, and whatever is typed, since an outcome that is ruled out has no row. */
export function pickOutcome(answers: Answer[], digits: number): Promise<Outcome | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  const listed = answers.flatMap(({ name, rows }): Item[] => [
    { label: name, kind: vscode.QuickPickItemKind.Separator },
    ...rows.slice(0, ROWS_OF_AN_ANSWER).map((row) => ({
      label: plain(answers.length > 1 ? `${name} = ${row.value}` : row.value),
      description: figure(row, digits),
      outcome: { answer: name, value: row.value },
    })),
  ]);
  picker.title = 'Explain an Outcome';
  picker.placeholder = 'Pick an outcome, or type one that you miss to see what rules it out';
  picker.items = listed;
  picker.onDidChangeValue((text) => {
    const others = typedOutcomes(answers, text.trim()).filter(
      ({ answer, value }) => !listed.some(({ outcome }) => outcome?.answer === answer && outcome.value === value),
    );
    // With no label that matches, these come after the rows that do.
    const items = others.map((outcome) => ({
      label: 'Another outcome',
      description: plain(`${outcome.answer} = ${outcome.value}`),
      alwaysShow: true,
      outcome,
    }));
    picker.items = [...listed, ...items];
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.outcome);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

/** The text is `VALUE`, for any answer, or `ANSWER = VALUE`. */
function typedOutcomes(answers: Answer[], text: string): Outcome[] {
  const named = answers.length > 1 ? answers.find(({ name }) => text.startsWith(`${name} = `)) : undefined;
  if (named) {
    return [{ answer: named.name, value: text.slice(`${named.name} = `.length) }];
  }
  return text === '' ? [] : answers.map(({ name }) => ({ answer: name, value: text }));
}

/** A label draws `$(name)` as an icon. */
function plain(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, '\\$&');
}
