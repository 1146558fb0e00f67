import { createBirpc } from 'birpc';
import { inject, ref, type InjectionKey, type Ref } from 'vue';
import type { BackendApi, PageApi } from '../shared/api';
import { PRELOAD_BRIDGE, rpcOptions, SOCKET_PATH, type Channel } from '../shared/channel';
import { t } from './i18n';

declare global {
  interface Window {
    [PRELOAD_BRIDGE]?: Channel;
  }
}

export interface Backend {
  readonly api: BackendApi;
  readonly connected: Readonly<Ref<boolean>>;
  /** Each call from the back end has one handler: the store that owns its subject. */
  handle<Name extends keyof PageApi>(name: Name, handler: PageApi[Name]): void;
}

export const BACKEND: InjectionKey<Backend> = Symbol('backend');

export function useBackend(): Backend {
  const backend = inject(BACKEND);
  if (!backend) throw new Error('The back end was not provided.');
  return backend;
}

export function connectBackend(): Backend {
  const connected = ref(true);
  const handlers: Partial<PageApi> = {};
  const channel =
    window[PRELOAD_BRIDGE] ??
    openSocket(() => {
      connected.value = false;
      void api.$rejectPendingCalls(({ reject }) => reject(new Error(t('notice.disconnected'))));
    });
  const api = createBirpc<BackendApi, Partial<PageApi>>(handlers, rpcOptions(channel));
  return { api, connected, handle: (name, handler) => void (handlers[name] = handler) };
}

function openSocket(onClose: () => void): Channel {
  // The page's own query holds the token.
  const socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}${location.search}`);
  const waiting: string[] = [];
  socket.addEventListener('open', () => waiting.splice(0).forEach((message) => socket.send(message)));
  socket.addEventListener('close', onClose);
  return {
    send(message) {
      if (socket.readyState === WebSocket.CONNECTING) waiting.push(message);
      else if (socket.readyState === WebSocket.OPEN) socket.send(message);
      else throw new Error(t('notice.disconnected'));
    },
    onMessage: (listener) => socket.addEventListener('message', (event: MessageEvent<string>) => listener(event.data)),
  };
}
