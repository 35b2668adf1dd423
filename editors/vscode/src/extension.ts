import * as vscode from 'vscode';
import { ResultsPanel } from './panel';
import { Runner } from './runner';
import { Server } from './server';

interface Manifest {
  contributes: { languages: { id: string }[] };
}

let runningServer: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const languages = (context.extension.packageJSON as Manifest).contributes.languages.map(({ id }) => id);
  const log = vscode.window.createOutputChannel('Surmise', { log: true });
  const panel = new ResultsPanel(context.extensionUri);
  const server = new Server({
    extensionPath: context.extensionPath,
    languages,
    log,
    onRunCommand: (request) => runner.run(request),
  });
  const runner: Runner = new Runner(server, panel);
  runningServer = server;
  const runCommand = (learn: boolean) => async (clicked?: vscode.Uri) => {
    const uri = clicked ?? vscode.window.activeTextEditor?.document.uri;
    return uri && runner.run({ uri: uri.toString(), learn });
  };

  context.subscriptions.push(
    log,
    panel,
    vscode.commands.registerCommand('surmise.restartServer', () => server.restart()),
    vscode.commands.registerCommand('surmise.runFile', runCommand(false)),
    vscode.commands.registerCommand('surmise.learnFile', runCommand(true)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('surmise.server')) {
        await server.restart();
      } else if (change.affectsConfiguration('surmise')) {
        await server.sendSettings();
      }
    }),
  );
  await vscode.commands.executeCommand('setContext', 'surmise.languages', languages);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}
