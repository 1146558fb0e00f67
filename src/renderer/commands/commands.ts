import { defineStore } from 'pinia';
import { markRaw } from 'vue';
import { t } from '../i18n';
import { useBuild } from '../stores/build';
import { useDocuments } from '../stores/documents';
import { useNotices } from '../stores/notices';
import { useQuestions } from '../stores/questions';
import { useTarget } from '../stores/target';
import { describeKeys, type Command } from './command';
import { useLaunch } from './launch';

export type CommandId = 'save' | 'build' | 'cancelBuild' | 'run' | 'pause' | 'step' | 'restart' | 'reset';

export const useCommands = defineStore('commands', () => {
  const build = useBuild();
  const documents = useDocuments();
  const launch = useLaunch();
  const notices = useNotices();
  const questions = useQuestions();
  const target = useTarget();

  const all = markRaw<Record<CommandId, Command>>({
    save: {
      title: () => t('command.save'),
      icon: 'save',
      keys: 'Ctrl+S',
      enabled: () => Boolean(documents.active?.unsaved),
      run: async () => documents.active && documents.save(documents.active),
    },
    build: {
      title: () => t('command.build'),
      icon: 'tools',
      keys: 'Ctrl+Shift+B',
      enabled: () => !launch.busy,
      run: launch.buildOnly,
    },
    cancelBuild: {
      title: () => t('command.cancelBuild'),
      icon: 'close',
      enabled: () => build.building,
      run: build.cancel,
    },
    run: {
      title: () => t(target.underWay ? 'command.continue' : 'command.run'),
      icon: 'play',
      keys: 'F5',
      enabled: () => !launch.busy && !target.running,
      run: () => (target.underWay ? launch.resume() : launch.start()),
    },
    pause: {
      title: () => t('command.pause'),
      icon: 'debug-pause',
      keys: 'F6',
      enabled: () => target.running,
      run: target.halt,
    },
    step: {
      title: () => t('command.step'),
      icon: 'debug-step-into',
      keys: 'F11',
      enabled: () => !launch.busy && !target.running,
      run: launch.step,
    },
    restart: {
      title: () => t('command.restart'),
      icon: 'debug-restart',
      keys: 'Ctrl+Shift+F5',
      enabled: () => !launch.busy && (target.running || target.underWay),
      run: launch.start,
    },
    reset: {
      title: () => t('command.reset'),
      icon: 'debug-stop',
      keys: 'Shift+F5',
      enabled: () => !launch.busy && target.loaded,
      run: launch.reset,
    },
  });

  function execute(command: Command): void {
    if (!command.enabled() || questions.current) return;
    notices.dismiss();
    command.run().catch(notices.showError);
  }

  function handleKey(event: KeyboardEvent): void {
    const keys = describeKeys(event);
    const command = Object.values(all).find((candidate) => candidate.keys === keys);
    if (!command) return;
    // Even a disabled command keeps its key: in a browser, F5 would reload the page.
    event.preventDefault();
    event.stopPropagation();
    execute(command);
  }

  return { all, execute, handleKey };
});
