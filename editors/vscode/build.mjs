// Bundles the extension into dist/ and puts the server in server/.
// The server is a release build, unless SURMISE_SERVER names a binary to take.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const extension = import.meta.dirname;
const repository = path.resolve(extension, '../..');
const binary = process.platform === 'win32' ? 'surmise.exe' : 'surmise';

function buildServer() {
  execFileSync('cargo', ['build', '--release', '--locked', '-p', 'surmise'], { cwd: repository, stdio: 'inherit' });
  return path.resolve(repository, process.env.CARGO_TARGET_DIR ?? 'target', 'release', binary);
}

const server = process.env.SURMISE_SERVER || buildServer();
// Removed first, because a binary that is running cannot be overwritten.
for (const folder of ['dist', 'server']) {
  rmSync(path.join(extension, folder), { recursive: true, force: true });
  mkdirSync(path.join(extension, folder));
}
copyFileSync(server, path.join(extension, 'server', binary));
for (const licence of ['LICENSE-MIT', 'LICENSE-APACHE']) {
  copyFileSync(path.join(repository, licence), path.join(extension, 'dist', licence));
}

const common = { absWorkingDir: extension, outdir: 'dist', bundle: true, target: 'es2022' };
await build({ ...common, entryPoints: ['src/extension.ts'], platform: 'node', external: ['vscode'] });
await build({ ...common, entryPoints: ['src/webview/results.tsx', 'src/webview/results.css'] });
