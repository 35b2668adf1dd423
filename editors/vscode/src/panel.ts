import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Action, PageState } from './messages';

export interface PanelOptions {
  extensionUri: vscode.Uri;
  column: vscode.ViewColumn;
  onAction: (action: Action) => void;
  onClose: () => void;
}

/** A tab beside the code. It only carries data to and from the page; `webview/` draws it. */
export class Panel {
  readonly tab: vscode.WebviewPanel;
  private state: Partial<PageState> = {};
  private isOpen = true;

  constructor({ extensionUri, column, onAction, onClose }: PanelOptions) {
    const assets = vscode.Uri.joinPath(extensionUri, 'dist');
    this.tab = vscode.window.createWebviewPanel(
      'surmise.results',
      'Results',
      { viewColumn: column, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        localResourceRoots: [assets],
        retainContextWhenHidden: true,
      },
    );
    this.tab.webview.onDidReceiveMessage((action: Action) => {
      // The page is also loaded anew when its tab moves to another window.
      if (action.type === 'ready') {
        this.update(this.state);
      } else {
        onAction(action);
      }
    });
    this.tab.onDidDispose(() => {
      this.isOpen = false;
      onClose();
    });
    this.tab.webview.html = page(this.tab.webview, assets);
  }

  update(change: Partial<PageState>): void {
    this.state = { ...this.state, ...change };
    if (this.isOpen) {
      void this.tab.webview.postMessage(change);
    }
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const forbidden = "default-src 'none'; base-uri 'none'; form-action 'none'";
  const policy = `${forbidden}; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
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
