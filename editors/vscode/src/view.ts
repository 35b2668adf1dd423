import * as vscode from 'vscode';
import { reason } from './errors';
import { editorRange, Moment } from './moment';
import type { Panel } from './panel';
import { firstError, type Graph, type Range, type Report } from './protocol';
import { fileName, type Question } from './question';
import type { Server } from './server';

/** How long the typing must pause before the question is asked again. */
const PAUSE_MS = 200;

/** A report, with the text that it is about. */
export interface Shown {
  question: Question;
  report: Report;
  moment: Moment;
}

/** Keeps a panel's answer up to date with its program, unless it is pinned. */
export class View {
  pinned = false;
  private pause: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    readonly panel: Panel,
    private readonly server: Server,
    public shown: Shown,
  ) {}

  show(shown: Shown): void {
    const { question, report, moment } = (this.shown = shown);
    this.stop();
    this.panel.update({
      report,
      subject: JSON.stringify([question.uri, question.title, question.run?.query]),
      explains: question.run !== undefined,
      graph: null,
      stale: null,
    });
    this.showSettings();
    if (moment.hasPassed) {
      this.follow();
    } else {
      void this.addGraph();
    }
  }

  showSettings(): void {
    const { question } = this.shown;
    this.panel.tab.title = this.pinned ? `Pinned: ${fileName(question.uri)}` : question.title;
    this.panel.update({ pinned: this.pinned, digits: vscode.workspace.getConfiguration('surmise').get('digits', 3) });
  }

  togglePin(): void {
    this.pinned = !this.pinned;
    this.showSettings();
    this.follow();
  }

  /** To be called when the program may have changed. */
  follow(): void {
    if (!this.shown.moment.hasPassed) {
      return;
    }
    this.stop();
    if (this.pinned || !isLive()) {
      this.panel.update({ stale: { cause: 'edited' } });
    } else if (!openDocument(this.shown.question.uri)) {
      this.panel.update({ stale: { cause: 'closed' } });
    } else {
      this.panel.update({ stale: { cause: 'updating' } });
      this.pause = setTimeout(() => void this.refresh(), PAUSE_MS);
    }
  }

  async reveal(range: Range, focus: boolean): Promise<void> {
    const { question, moment } = this.shown;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(question.uri));
    const visible = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const place = editorRange(moment.carry(range));
    await vscode.window.showTextDocument(document, {
      viewColumn: visible?.viewColumn ?? vscode.ViewColumn.One,
      // With the focus, the next key would replace a selection.
      selection: focus ? place.with({ end: place.start }) : place,
      preserveFocus: !focus,
    });
  }

  stop(): void {
    clearTimeout(this.pause);
    this.request?.cancel();
  }

  private async refresh(): Promise<void> {
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const { question } = this.shown;
    const moment = Moment.now(question.uri);
    try {
      const report = await question.ask(this.server, true, token);
      const error = report.answers.length === 0 ? firstError(report.diagnostics) : undefined;
      if (error !== undefined && this.shown.report.answers.length > 0) {
        throw new Error(error);
      }
      const graph = await this.graphOf(report, token);
      if (!token.isCancellationRequested) {
        this.shown = { question, report, moment };
        this.panel.update({ report, graph, stale: null });
      }
    } catch (cause) {
      if (!token.isCancellationRequested) {
        this.panel.update({ stale: { cause: 'error', message: reason(cause) } });
      }
    }
  }

  private async addGraph(): Promise<void> {
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const graph = await this.graphOf(this.shown.report, token);
    if (!token.isCancellationRequested) {
      this.panel.update({ graph });
    }
  }

  /** The picture is an extra, so the answers stand without it if it cannot be had. */
  private async graphOf({ hasGraph }: Report, token: vscode.CancellationToken): Promise<Graph | null> {
    const { uri, run } = this.shown.question;
    if (!hasGraph || !run) {
      return null;
    }
    const reply = this.server.execute('surmise.graph', { uri, set: run.set, live: isLive() }, token);
    return reply.then(({ graph }) => graph).catch(() => null);
  }
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => !document.isClosed && document.uri.toString() === uri);
}

function isLive(): boolean {
  return vscode.workspace.getConfiguration('surmise').get('live.enabled', true);
}
