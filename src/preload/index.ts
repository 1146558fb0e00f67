import { contextBridge, ipcRenderer } from 'electron';
import { IPC_CONNECT, IPC_MESSAGE, PRELOAD_BRIDGE, type Channel } from '../shared/channel';

const channel: Channel = {
  send: (message) => ipcRenderer.send(IPC_MESSAGE, message),
  onMessage(listener) {
    // The event stays on this side: it would hand the page all of ipcRenderer.
    ipcRenderer.on(IPC_MESSAGE, (_event, message: string) => listener(message));
  },
};

ipcRenderer.send(IPC_CONNECT);
contextBridge.exposeInMainWorld(PRELOAD_BRIDGE, channel);
