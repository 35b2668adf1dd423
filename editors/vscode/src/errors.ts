import * as vscode from 'vscode';

/** Tells the user what failed and why, without waiting for the message to be dismissed. */
export function showFailure(what: string, cause: unknown): void {
  void vscode.window.showErrorMessage(`${what}: ${cause instanceof Error ? cause.message : String(cause)}`);
}
