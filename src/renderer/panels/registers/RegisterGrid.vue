<script setup lang="ts">
import { formatWord } from '../../format';
import type { RegisterCell } from './register-cells';

/** Cells fill one column of `rows` after another. */
defineProps<{ cells: readonly RegisterCell[]; rows: number }>();
</script>

<template>
  <dl class="code" :style="{ gridTemplateRows: `repeat(${rows}, auto)` }">
    <div v-for="cell in cells" :key="cell.name" :title="cell.hint">
      <dt>{{ cell.name }}</dt>
      <dd :data-register="cell.name" :class="{ changed: cell.changed, zero: cell.value === 0 }">
        {{ formatWord(cell.value) }}
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-auto-columns: minmax(13ch, 1fr);
  grid-auto-flow: column;
  margin: 0;
  line-height: 19px;
}

div {
  display: flex;
}

dt {
  width: 3.8ch;
  color: var(--symbol);
}

dd {
  margin: 0;
}

.zero {
  color: var(--muted);
}

.changed {
  color: var(--warning);
}
</style>
