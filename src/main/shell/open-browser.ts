import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export function openBrowser(address: string): void {
  const [program, ...parameters] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(program, [...parameters, address], { stdio: 'ignore', detached: true })
    // The address is printed as well, so a system with no opener loses only a click.
    .on('error', () => {})
    .unref();
}
