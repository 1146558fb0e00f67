/** The IDE's back end. Each page gets one, whether it is in a desktop window or a browser. */
import { createBirpc, type BirpcReturn } from 'birpc';
import type { BackendApi, PageApi } from '../../shared/api';
import { API_ARGUMENTS } from '../../shared/api-arguments';
import { rpcOptions, type Channel } from '../../shared/channel';
import { Refusal } from '../../shared/refusal';
import { readProject } from '../project/project';
import { listFolder, readTextFile, saveTextFile } from '../project/project-files';
import type { ProjectFolder } from '../project/project-folder';
import { summarize } from '../project/summary';
import { trust } from '../project/trust';
import { BuildSession } from './build-session';
import { TargetSession } from './target-session';

export interface Workbench {
  close(): Promise<void>;
}

type Call = (...parameters: unknown[]) => unknown;

export function openWorkbench(folder: ProjectFolder, channel: Channel): Workbench {
  // A page that has gone cannot be told anything, and `close` is about to clear up after it.
  const ignore = (): void => {};
  const builds = new BuildSession((text) => page.onBuildOutput.asEvent(text).catch(ignore));
  const session = new TargetSession({
    onState: (state) => page.onTargetState.asEvent(state).catch(ignore),
    onConsole: (uart, bytes) => page.onConsole(uart, bytes).catch(ignore),
  });

  const api: BackendApi = {
    describeProject: async () => summarize(folder),
    trustProject: async () => trust(folder),
    listFolder: async (path) => listFolder(folder, path),
    readFile: async (path) => readTextFile(folder, path),
    saveFile: async (path, text, revision) => saveTextFile(folder, path, text, revision),
    build: () => builds.build(folder),
    cancelBuild: async () => builds.cancel(),
    load: async () => session.load(readProject(folder)),
    resume: () => session.target.resume(),
    halt: () => session.target.halt(),
    step: () => session.target.step(),
    reset: () => session.target.reset(),
    registers: () => session.target.registers(),
    progress: () => session.target.progress(),
    disassemble: (address, count) => session.target.disassemble(address, count),
    sendToUart: (uart, bytes) => session.target.sendToUart(uart, bytes),
  };

  const page: BirpcReturn<PageApi, BackendApi> = createBirpc<PageApi, BackendApi>(api, {
    ...rpcOptions(channel),
    on: (listener) =>
      // A message that is no call at all gets no answer, and must not end the process.
      channel.onMessage((message) => void Promise.resolve(listener(message)).catch(ignore)),
    resolver: checked,
  });

  return {
    async close() {
      page.$close();
      builds.cancel();
      await session.close();
    },
  };
}

function checked(name: string, call: Call): Call {
  return (...parameters) => {
    if (!Object.hasOwn(API_ARGUMENTS, name)) throw new Refusal(`there is no call named ${name}`);
    const result = API_ARGUMENTS[name as keyof BackendApi].safeParse(parameters);
    if (!result.success) throw new Refusal(`bad arguments for ${name}: ${result.error.issues[0].message}`);
    return call(...result.data);
  };
}
