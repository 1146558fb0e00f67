import { z } from 'zod';
import { UART_COUNT, type BackendApi } from './api';

const MAX_DISASSEMBLY_LINES = 1024;

const none = z.tuple([]);
const path = z.string().regex(/^[^\0]*$/);

/** What each call must look like before the back end acts on it. The compiler holds this table to `BackendApi`. */
export const API_ARGUMENTS: { readonly [Name in keyof BackendApi]: z.ZodType<Parameters<BackendApi[Name]>> } = {
  describeProject: none,
  trustProject: none,
  listFolder: z.tuple([path]),
  readFile: z.tuple([path]),
  saveFile: z.tuple([path, z.string(), z.string()]),
  build: none,
  cancelBuild: none,
  load: none,
  resume: none,
  halt: none,
  step: none,
  reset: none,
  registers: none,
  progress: none,
  disassemble: z.tuple([z.uint32(), z.int().min(1).max(MAX_DISASSEMBLY_LINES)]),
  sendToUart: z.tuple([z.int().min(1).max(UART_COUNT), z.instanceof(Uint8Array)]),
};
