import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

/**
 * The server to start: the user's choice, or else the bundled one.
 *
 * The setting's scope is `machine`, so VS Code ignores a workspace's value. A relative path is refused,
 * because the server starts in the workspace and the path would lead to a file there.
 */
export function serverBinary(extensionPath: string): string {
  const chosen = vscode.workspace.getConfiguration('surmise').get('server.path', '').trim();
  const binary = chosen
    ? chosen.replace(/^~(?=[/\\])/, () => homedir())
    : path.join(extensionPath, 'server', process.platform === 'win32' ? 'surmise.exe' : 'surmise');
  if (!path.isAbsolute(binary)) {
    throw new Error(`surmise.server.path must be an absolute path, but it is "${chosen}".`);
  }
  if (!existsSync(binary)) {
    throw new Error(`there is no file ${binary}. Set surmise.server.path to the surmise binary.`);
  }
  return binary;
}
