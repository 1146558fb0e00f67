<script setup lang="ts">
import { fileName } from '../../format';
import { t } from '../../i18n';
import { useDocuments } from '../../stores/documents';

const documents = useDocuments();
</script>

<template>
  <nav>
    <div
      v-for="document in documents.all"
      :key="document.path"
      class="tab"
      :class="{ active: document === documents.active }"
      @click.middle="documents.close(document)"
    >
      <button
        class="name"
        :title="document.path"
        :aria-current="document === documents.active"
        @click="documents.open(document.path)"
      >
        {{ fileName(document.path) }}
      </button>
      <button
        class="close"
        :aria-label="t('editor.close', { name: fileName(document.path) })"
        :title="document.unsaved ? t('editor.unsaved') : undefined"
        @click="documents.close(document)"
      >
        <i :class="`codicon codicon-${document.unsaved ? 'circle-filled' : 'close'}`" aria-hidden="true" />
      </button>
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex: none;
  min-height: 32px;
  overflow-x: auto;
  background: var(--chrome);
  scrollbar-width: thin;
}

.tab {
  display: flex;
  align-items: center;
  padding-right: 6px;
  color: var(--muted);
}

.tab.active {
  background: var(--surface);
  box-shadow: inset 0 1px var(--accent);
  color: var(--text);
}

.tab .name,
.tab .name:hover {
  padding: 6px 6px 6px 14px;
  background: none;
}

.close {
  padding: 2px;
}
</style>
