import * as path from 'node:path';
import * as vscode from 'vscode';
import type { OnProgress, Task } from './foreground';
import { Moment } from './moment';
import type { EvaluateRequest, Report, RunRequest } from './protocol';
import type { Server } from './server';

/** What a panel answers. It is asked again after each edit. */
export interface Question {
  uri: string;
  /** Such as `Results of pump.rpl`. */
  title: string;
  task: Task;
  /** The run, unless the question is about an expression. */
  run?: RunRequest;
  ask(server: Server, live: boolean, token: vscode.CancellationToken, onProgress?: OnProgress): Promise<Report>;
}

export function runQuestion(request: RunRequest): Question {
  return {
    uri: request.uri,
    title: `Results of ${fileName(request.uri)}`,
    task: { verb: 'run', object: fileName(request.uri) },
    run: request,
    ask: (server, live, token, onProgress) => server.execute('surmise.run', { ...request, live }, token, onProgress),
  };
}

/** The range moves with the text. */
export function evaluationQuestion(request: EvaluateRequest): Question {
  const asked = Moment.now(request.uri);
  return {
    uri: request.uri,
    title: `Expression in ${fileName(request.uri)}`,
    task: { verb: 'evaluate', object: 'the expression' },
    ask: (server, live, token, onProgress) =>
      server.execute('surmise.evaluate', { ...request, range: asked.carry(request.range), live }, token, onProgress),
  };
}

export function fileName(uri: string): string {
  return path.posix.basename(vscode.Uri.parse(uri).path);
}
