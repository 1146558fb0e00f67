/** `npm test [-- VITEST ARGUMENTS]` */
import { npm, toolingNode, tryRun } from './commands.js';
import { installNpmPackages } from './npm-packages.js';
import { installTestTools } from './system-packages.js';

installNpmPackages();
installTestTools();
npm('run', 'build');
process.exitCode = tryRun(toolingNode(), ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]);
