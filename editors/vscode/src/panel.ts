import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Results } from './protocol';

/** The tab beside the code. It only carries data to the page; `webview/` draws it. */
export class ResultsPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private results: Results | undefined;

  constructor(private readonly extensionUri: vscode.Uri) {}

  show(fileName: string, results: Results): void {
    this.results = results;
    this.panel ??= this.open();
    this.panel.title = `Results of ${fileName}`;
    this.panel.reveal(this.panel.viewColumn ?? vscode.ViewColumn.Beside, true);
    this.send();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extensionUri, 'dist');
    const panel = vscode.window.createWebviewPanel(
      'surmise.results',
      'Results',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [assets] },
    );
    // A hidden page is thrown away, so it asks for the results each time it is loaded.
    panel.webview.onDidReceiveMessage(() => {
      this.send();
    });
    panel.onDidDispose(() => {
      this.panel = this.results = undefined;
    });
    panel.webview.html = page(panel.webview, assets);
    return panel;
  }

  private send(): void {
    void this.panel?.webview.postMessage(this.results);
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Results</title>
    <link rel="stylesheet" href="${asset('results.css')}">
  </head>
  <body><script nonce="${nonce}" src="${asset('results.js')}"></script></body>
</html>`;
}
