<script setup lang="ts">
import { TreeItem, TreeRoot } from 'reka-ui';
import { ref, watch } from 'vue';
import type { FolderEntry } from '../../../shared/project';
import { t } from '../../i18n';
import { useDocuments } from '../../stores/documents';
import { ROOT_FOLDER, useProject } from '../../stores/project';

const documents = useDocuments();
const project = useProject();
const expanded = ref<string[]>([]);

function childrenOf(entry: FolderEntry): FolderEntry[] | undefined {
  return entry.isFolder ? (project.folders.get(entry.path) ?? []) : undefined;
}

function foldersAbove(path: string): string[] {
  const names = path.split('/').slice(0, -1);
  return names.map((_, index) => names.slice(0, index + 1).join('/'));
}

async function open(entry: FolderEntry): Promise<void> {
  if (!entry.isFolder) await documents.open(entry.path);
}

watch(expanded, (now, before) => Promise.all(now.filter((path) => !before.includes(path)).map(project.list)));
watch(
  () => documents.active?.path,
  (path) => {
    if (path) expanded.value = [...new Set([...expanded.value, ...foldersAbove(path)])];
  },
);
</script>

<template>
  <div class="panel">
    <TreeRoot
      v-slot="{ flattenItems }"
      v-model:expanded="expanded"
      class="tree"
      :aria-label="t('panel.files')"
      :items="project.folders.get(ROOT_FOLDER) ?? []"
      :get-key="(entry: FolderEntry) => entry.path"
      :get-children="childrenOf"
    >
      <TreeItem
        v-for="item in flattenItems"
        :key="item._id"
        v-slot="{ isExpanded }"
        v-bind="item.bind"
        class="entry"
        :class="{ active: item.value.path === documents.active?.path }"
        :style="{ '--level': item.level }"
        :title="item.value.path"
        @select="open(item.value)"
      >
        <i
          class="codicon"
          :class="item.value.isFolder ? `codicon-chevron-${isExpanded ? 'down' : 'right'}` : 'codicon-file'"
          aria-hidden="true"
        />
        <span>{{ item.value.name }}</span>
      </TreeItem>
    </TreeRoot>
  </div>
</template>

<style scoped>
.panel :deep(.tree) {
  margin: 6px 0;
  padding: 0;
}

.panel :deep(.entry) {
  display: flex;
  align-items: center;
  gap: 6px;
  padding: 2px 8px 2px calc(var(--level) * 12px);
  cursor: pointer;
  user-select: none;
}

.panel :deep(.entry:hover) {
  background: var(--hover);
}

.panel :deep(.entry.active) {
  background: var(--selected);
}

i {
  color: var(--muted);
}

span {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
</style>
