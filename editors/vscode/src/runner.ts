import * as path from 'node:path';
import * as vscode from 'vscode';
import { showFailure } from './errors';
import type { ResultsPanel } from './panel';
import type { Report, RunRequest } from './protocol';
import type { Server } from './server';

/** Runs programs and shows their reports. A new run cancels the one before, whose report it would replace. */
export class Runner {
  private latest: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    private readonly panel: ResultsPanel,
  ) {}

  async run(request: RunRequest): Promise<Report | undefined> {
    this.latest?.cancel();
    const cancellation = (this.latest = new vscode.CancellationTokenSource());
    const { token } = cancellation;
    const name = path.posix.basename(vscode.Uri.parse(request.uri).path);
    const progress = { location: vscode.ProgressLocation.Notification, title: `Running ${name}`, cancellable: true };
    try {
      const report = await vscode.window.withProgress(progress, (notification, cancelButton) => {
        cancelButton.onCancellationRequested(() => {
          cancellation.cancel();
        });
        return this.server.run(request, token, (message) => {
          notification.report({ message });
        });
      });
      if (!token.isCancellationRequested) {
        const digits = vscode.workspace.getConfiguration('surmise').get('digits', 3);
        this.panel.show(name, { report, digits });
        return report;
      }
    } catch (cause) {
      if (!token.isCancellationRequested) {
        showFailure(`Surmise could not run ${name}`, cause);
      }
    }
    return undefined;
  }
}
