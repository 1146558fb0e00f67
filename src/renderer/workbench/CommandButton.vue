<script setup lang="ts">
import { computed } from 'vue';
import { useCommands, type CommandId } from '../commands/commands';

const { id } = defineProps<{ id: CommandId }>();
const commands = useCommands();
const command = computed(() => commands.all[id]);
</script>

<template>
  <button
    :disabled="!command.enabled()"
    :title="command.keys && `${command.title()} (${command.keys})`"
    @click="commands.execute(command)"
  >
    <i :class="`codicon codicon-${command.icon}`" aria-hidden="true" />
    {{ command.title() }}
  </button>
</template>
