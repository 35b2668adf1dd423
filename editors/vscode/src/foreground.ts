import * as vscode from 'vscode';
import { showFailure, withoutLinks } from './errors';

/** Work that ends sooner gets no notification, which would only flash. */
const PATIENCE_MS = 400;

const DOING = { run: 'Running', evaluate: 'Evaluating', explain: 'Explaining' };

export interface Task {
  verb: keyof typeof DOING;
  object: string;
}

export type OnProgress = (message: string) => void;

type Work<Reply> = (token: vscode.CancellationToken, onProgress: OnProgress) => Promise<Reply>;

/** The one request that the user waits for. A new one cancels it, since it would replace its reply. */
export class Foreground {
  private latest: vscode.CancellationTokenSource | undefined;

  /** There is no reply after a failure, which is shown, or a cancellation. */
  async perform<Reply>({ verb, object }: Task, work: Work<Reply>): Promise<Reply | undefined> {
    this.latest?.cancel();
    const cancellation = (this.latest = new vscode.CancellationTokenSource());
    const { token } = cancellation;
    let notification: vscode.Progress<{ message: string }> | undefined;
    const reply = work(token, (message) => notification?.report({ message: withoutLinks(message) }));
    const timer = setTimeout(() => {
      const title = withoutLinks(`${DOING[verb]} ${object}`);
      const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
      void vscode.window.withProgress(options, async (progress, cancelButton) => {
        notification = progress;
        cancelButton.onCancellationRequested(() => {
          cancellation.cancel();
        });
        await Promise.allSettled([reply]);
      });
    }, PATIENCE_MS);
    try {
      const value = await reply;
      return token.isCancellationRequested ? undefined : value;
    } catch (cause) {
      if (!token.isCancellationRequested) {
        showFailure(`Surmise could not ${verb} ${object}`, cause);
      }
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }
}
