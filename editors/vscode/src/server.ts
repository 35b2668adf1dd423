import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  type InitializeParams,
  InlayHintRequest,
  LanguageClient,
  type LanguageClientOptions,
  WorkDoneProgress,
} from 'vscode-languageclient/node';
import { serverBinary } from './binary';
import { showFailure } from './errors';
import { withRoomyTables } from './hover';
import type { Commands, RunRequest } from './protocol';

export interface ServerOptions {
  extensionPath: string;
  languages: string[];
  log: vscode.LogOutputChannel;
  /** By command, what takes over when a code lens calls it, so that the reply can be shown. */
  lenses: Partial<Record<string, (request: RunRequest) => Promise<unknown>>>;
  hidesHints: (document: vscode.TextDocument) => boolean;
}

/** The one language server of a window, whatever its number of folders. */
export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so that two clients never live at once. */
  private settled = Promise.resolve();

  constructor(private readonly options: ServerOptions) {}

  restart(): Promise<void> {
    this.settled = this.stop()
      .then(() => this.start())
      .catch((cause: unknown) => {
        showFailure('Surmise could not start', cause);
      });
    return this.settled;
  }

  stop(): Promise<void> {
    this.settled = this.settled
      .then(async () => {
        const stopping = this.client;
        this.client = undefined;
        await stopping?.dispose();
      })
      .catch((cause: unknown) => {
        this.options.log.warn('The server did not stop cleanly.', cause);
      });
    return this.settled;
  }

  async execute<Name extends keyof Commands>(
    name: Name,
    request: Commands[Name]['request'],
    token: vscode.CancellationToken,
    onProgress?: (message: string) => void,
  ): Promise<Commands[Name]['reply']> {
    await this.settled;
    if (!this.client?.isRunning()) {
      throw new Error('the server is not running. Try "Surmise: Restart Server".');
    }
    const command = { command: name, arguments: [request], workDoneToken: randomUUID() };
    const listener = this.client.onProgress(WorkDoneProgress.type, command.workDoneToken, ({ message }) => {
      onProgress?.(message ?? '');
    });
    try {
      return (await this.client.sendRequest(ExecuteCommandRequest.type, command, token)) as Commands[Name]['reply'];
    } finally {
      listener.dispose();
    }
  }

  refreshHints(document: vscode.TextDocument): void {
    this.client?.getFeature(InlayHintRequest.method).getProvider(document)?.onDidChangeInlayHints.fire();
  }

  async sendSettings(): Promise<void> {
    await this.settled;
    if (this.client?.isRunning()) {
      const change = { settings: { surmise: settings() } };
      await this.client.sendNotification(DidChangeConfigurationNotification.type, change);
    }
  }

  private async start(): Promise<void> {
    const executable = { command: serverBinary(this.options.extensionPath), args: ['lsp'] };
    this.client = new ResultShowingClient('surmise', 'Surmise', executable, clientOptions(this.options));
    await this.client.start();
  }
}

class ResultShowingClient extends LanguageClient {
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { surmise: { showsResults: true } };
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get('surmise');
}

function clientOptions({ languages, log, lenses, hidesHints }: ServerOptions): LanguageClientOptions {
  return {
    documentSelector: languages.flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme }))),
    outputChannel: log,
    initializationOptions: settings,
    middleware: {
      executeCommand: (command, args, next): unknown => lenses[command]?.(args[0] as RunRequest) ?? next(command, args),
      provideHover: async (document, position, token, next) => withRoomyTables(await next(document, position, token)),
      provideInlayHints: (document, range, token, next) => (hidesHints(document) ? [] : next(document, range, token)),
    },
  };
}
