/** `npm start [-- DIR] [--browser] [--port N]` */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT, say, toolingNode, tryRun } from './commands.js';
import { installNpmPackages } from './npm-packages.js';

const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;

/** Electron's binary is not in its npm package. Without it, `starboard ide` serves the browser. */
function fetchElectron() {
  if (existsSync(join(ROOT, 'node_modules/electron/path.txt'))) return;
  say('downloading Electron; "npm start -- --browser" needs no download');
  const options = { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS };
  if (tryRun(toolingNode(), ['node_modules/electron/install.js'], options) !== 0) say('the download failed');
}

const parameters = process.argv.slice(2);
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

installNpmPackages();
say('building');
npm('run', '--silent', 'build', '--', '--logLevel', 'error');
if (hasDisplay && !parameters.includes('--browser')) fetchElectron();

// The command line runs in this process, so that a signal to npm reaches it, and from where npm was called.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'ide');
await import('../out/main/cli.js');
