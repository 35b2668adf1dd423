import * as vscode from 'vscode';
import { showFailure } from './errors';
import { Foreground } from './foreground';
import { Marks } from './marks';
import type { Action } from './messages';
import { Moment } from './moment';
import { Panel } from './panel';
import { pickOutcome } from './picker';
import { firstError, hasOutcomes, type Outcome, type RunRequest } from './protocol';
import { type Question, runQuestion } from './question';
import type { Server } from './server';
import { openDocument, type Shown, View } from './view';

const NOTICE_MS = 3000;

/** A window's results panels, and the one explanation that is marked in the source. */
export class Results implements vscode.Disposable {
  readonly marks = new Marks();
  private readonly foreground = new Foreground();
  /** The one that was answered last comes last. */
  private views: View[] = [];
  private explained: { view: View; uri: string } | undefined;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: vscode.Uri,
  ) {}

  /** The answer goes to `wanted` if that is still open, and else to a panel that is not pinned. */
  async answer(question: Question, wanted?: View): Promise<View | undefined> {
    const moment = Moment.now(question.uri);
    const report = await this.foreground.perform(question.task, (token, onProgress) =>
      question.ask(this.server, false, token, onProgress),
    );
    if (!report) {
      return undefined;
    }
    const shown = { question, report, moment };
    const view = this.views.find((it) => it === wanted) ?? this.views.findLast((it) => !it.pinned) ?? this.open(shown);
    this.setViews([...this.views.filter((it) => it !== view), view]);
    this.clearExplanation();
    view.show(shown);
    if (!view.panel.tab.visible) {
      view.panel.tab.reveal(undefined, true);
    }
    return view;
  }

  async pickAndExplain(request: RunRequest): Promise<void> {
    const view = await this.answer(runQuestion(request));
    if (!view) {
      return;
    }
    const { answers, diagnostics } = view.shown.report;
    if (!answers.some(hasOutcomes)) {
      showFailure('Surmise has nothing to explain', firstError(diagnostics) ?? 'the run gives no outcome.');
      return;
    }
    const digits = vscode.workspace.getConfiguration('surmise').get('digits', 3);
    const outcome = await pickOutcome(answers.filter(hasOutcomes), digits);
    if (outcome) {
      await this.explain(view, outcome);
    }
  }

  clearExplanation(): void {
    const { explained } = this;
    if (explained) {
      this.explained = undefined;
      explained.view.panel.update({ explanation: null });
      this.marks.set(undefined);
      this.announceExplanation(explained.uri);
    }
  }

  focus(): void {
    this.views.at(-1)?.panel.tab.reveal();
  }

  /** To be called when a document is edited, closed or opened. */
  follow(uri: string): void {
    if (this.explained?.uri === uri) {
      this.clearExplanation();
    }
    for (const view of this.views.filter(({ shown }) => shown.question.uri === uri)) {
      view.follow();
    }
  }

  applySettings(): void {
    for (const view of this.views) {
      view.showSettings();
      view.follow();
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.views.map(({ panel }) => panel.tab), this.marks).dispose();
  }

  private async explain(view: View, outcome: Outcome): Promise<void> {
    const { question, moment } = view.shown;
    const { uri, show, query, set, learn } = question.run ?? { uri: question.uri };
    const explanation = await this.foreground.perform({ verb: 'explain', object: outcome.value }, async (...how) => {
      const reply = await this.server.execute('surmise.explain', { uri, show, query, set, learn, ...outcome }, ...how);
      if (moment.hasPassed) {
        throw new Error('the program has changed since it was run.');
      }
      if (!reply.explanation) {
        throw new Error(firstError(reply.diagnostics) ?? reply.diagnostics.at(-1)?.message ?? 'no run was found.');
      }
      return reply.explanation;
    });
    if (explanation && this.views.includes(view)) {
      if (this.explained?.view !== view) {
        this.clearExplanation();
      }
      this.explained = { view, uri };
      view.panel.update({ explanation });
      this.marks.set({ uri, steps: explanation.steps });
      this.announceExplanation(uri);
    }
  }

  /** Hints are about all runs, so they give way while one run is marked. */
  private announceExplanation(uri: string): void {
    void vscode.commands.executeCommand('setContext', 'surmise.explaining', this.explained !== undefined);
    const document = openDocument(uri);
    if (document) {
      this.server.refreshHints(document);
    }
  }

  private open(shown: Shown): View {
    const panel = new Panel({
      extensionUri: this.extensionUri,
      column: columnBeside(this.views.at(-1)?.panel.tab.viewColumn),
      onAction: (action) => {
        this.act(view, action).catch((cause: unknown) => {
          showFailure('Surmise could not do that', cause);
        });
      },
      onClose: () => {
        view.stop();
        this.setViews(this.views.filter((it) => it !== view));
        if (this.explained?.view === view) {
          this.clearExplanation();
        }
      },
    });
    const view: View = new View(panel, this.server, shown);
    return view;
  }

  private async act(view: View, action: Action): Promise<void> {
    switch (action.type) {
      case 'rerun':
        await vscode.workspace.openTextDocument(vscode.Uri.parse(view.shown.question.uri));
        await this.answer(view.shown.question, view);
        break;
      case 'togglePin':
        view.togglePin();
        break;
      case 'copy':
        await vscode.env.clipboard.writeText(action.text);
        vscode.window.setStatusBarMessage('Copied as CSV', NOTICE_MS);
        break;
      case 'reveal':
        await view.reveal(action.range, action.focus);
        break;
      case 'explain':
        await this.explain(view, action.outcome);
        break;
      case 'clearExplanation':
        this.clearExplanation();
        break;
    }
  }

  private setViews(views: View[]): void {
    this.views = views;
    void vscode.commands.executeCommand('setContext', 'surmise.hasResults', views.length > 0);
  }
}

/** A new panel stands beside a pinned one, so that the two can be compared. A fourth column would be too narrow. */
function columnBeside(pinned: vscode.ViewColumn | undefined): vscode.ViewColumn {
  if (pinned === undefined) {
    return vscode.ViewColumn.Beside;
  }
  return pinned === vscode.ViewColumn.Two ? vscode.ViewColumn.Three : vscode.ViewColumn.Two;
}
