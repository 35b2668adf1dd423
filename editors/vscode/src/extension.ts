import * as vscode from 'vscode';
import { Moment } from './moment';
import { evaluationQuestion, runQuestion } from './question';
import { Results } from './results';
import { Server } from './server';

interface Manifest {
  contributes: { languages: { id: string }[] };
}

let runningServer: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const languages = (context.extension.packageJSON as Manifest).contributes.languages.map(({ id }) => id);
  const log = vscode.window.createOutputChannel('Surmise', { log: true });
  const server = new Server({
    extensionPath: context.extensionPath,
    languages,
    log,
    lenses: {
      'surmise.run': async (request) => (await results.answer(runQuestion(request)))?.shown.report,
      'surmise.explain': (request) => results.pickAndExplain(request),
    },
    hidesHints: (document) => results.marks.isIn(document),
  });
  const results: Results = new Results(server, context.extensionUri);
  runningServer = server;

  context.subscriptions.push(
    log,
    results,
    ...commands(server, results),
    ...documentListeners(results),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('surmise.server')) {
        await server.restart();
      } else if (change.affectsConfiguration('surmise')) {
        await server.sendSettings();
        results.applySettings();
      }
    }),
  );
  await vscode.commands.executeCommand('setContext', 'surmise.languages', languages);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}

function commands(server: Server, results: Results): vscode.Disposable[] {
  const onFile = (act: (uri: string) => Promise<unknown>) => async (clicked?: vscode.Uri) => {
    const uri = clicked ?? vscode.window.activeTextEditor?.document.uri;
    if (uri) {
      await act(uri.toString());
    }
  };
  const all = {
    runFile: onFile((uri) => results.answer(runQuestion({ uri }))),
    learnFile: onFile((uri) => results.answer(runQuestion({ uri, learn: true }))),
    explainOutcome: onFile((uri) => results.pickAndExplain({ uri })),
    clearExplanation: results.clearExplanation.bind(results),
    evaluateSelection: () => evaluateSelection(results),
    focusResults: results.focus.bind(results),
    restartServer: () => server.restart(),
  };
  return Object.entries(all).map(([name, act]) => vscode.commands.registerCommand(`surmise.${name}`, act));
}

async function evaluateSelection(results: Results): Promise<void> {
  if (!vscode.window.activeTextEditor) {
    return;
  }
  const { document, selection } = vscode.window.activeTextEditor;
  const plain = ({ line, character }: vscode.Position): { line: number; character: number } => ({ line, character });
  const request = { uri: document.uri.toString(), range: { start: plain(selection.start), end: plain(selection.end) } };
  if (!selection.isEmpty) {
    await results.answer(evaluationQuestion(request));
    return;
  }
  const word = document.getWordRangeAtPosition(selection.active);
  const expression = await vscode.window.showInputBox({
    title: 'Evaluate an Expression',
    prompt: `It is evaluated at the cursor, in line ${selection.active.line + 1}.`,
    value: word ? document.getText(word) : '',
  });
  if (expression?.trim()) {
    await results.answer(evaluationQuestion({ ...request, expression }));
  }
}

function documentListeners(results: Results): vscode.Disposable[] {
  const changed = (document: vscode.TextDocument, changes: readonly vscode.TextDocumentContentChangeEvent[]): void => {
    Moment.advance(document.uri.toString(), changes);
    results.follow(document.uri.toString());
  };
  return [
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      // Saving is reported as a change with no content.
      if (contentChanges.length > 0) {
        changed(document, contentChanges);
      }
    }),
    // Nothing tells what happens to a file while it is closed.
    vscode.workspace.onDidCloseTextDocument((document) => {
      changed(document, []);
    }),
    vscode.workspace.onDidOpenTextDocument((document) => {
      results.follow(document.uri.toString());
    }),
  ];
}
