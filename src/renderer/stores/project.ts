import { defineStore } from 'pinia';
import { reactive, shallowRef } from 'vue';
import type { FolderEntry, ProjectSummary } from '../../shared/project';
import { useBackend } from '../backend';

export const ROOT_FOLDER = '';

export const useProject = defineStore('project', () => {
  const { api } = useBackend();
  const summary = shallowRef<ProjectSummary>();
  /** The folders that have been listed so far, by path. */
  const folders = reactive(new Map<string, FolderEntry[]>());

  async function open(): Promise<ProjectSummary> {
    summary.value = await api.describeProject();
    await list(ROOT_FOLDER);
    return summary.value;
  }

  async function list(path: string): Promise<void> {
    folders.set(path, await api.listFolder(path));
  }

  /** A folder that can no longer be listed has gone, and its parent's listing shows that. */
  async function refresh(): Promise<void> {
    await Promise.allSettled([...folders.keys()].map(list));
  }

  return { summary, folders, open, list, refresh };
});
