import { defineStore } from 'pinia';
import { ref } from 'vue';
import { t } from '../i18n';
import { useBuild } from '../stores/build';
import { useDocuments } from '../stores/documents';
import { useLayout } from '../stores/layout';
import { useNotices } from '../stores/notices';
import { useTarget } from '../stores/target';
import { useTerminals } from '../stores/terminals';

/** The way from edited text to a running program: save, build, load, run. */
export const useLaunch = defineStore('launch', () => {
  const build = useBuild();
  const documents = useDocuments();
  const layout = useLayout();
  const notices = useNotices();
  const target = useTarget();
  const terminals = useTerminals();
  const busy = ref(false);

  async function whileBusy<Result>(work: () => Promise<Result>): Promise<Result> {
    busy.value = true;
    try {
      return await work();
    } finally {
      busy.value = false;
    }
  }

  /** True when there is an image to run. */
  async function saveAndBuild(): Promise<boolean> {
    if (!(await documents.saveAll())) return false;
    layout.reveal('build');
    const result = await build.start();
    return result.kind === 'built' || (result.kind === 'no-compiler' && result.hasImage);
  }

  async function buildAndLoad(): Promise<boolean> {
    if (!(await saveAndBuild())) return false;
    if (build.result?.kind === 'no-compiler') notices.show('warning', t('notice.oldImage'));
    await target.load();
    terminals.clear();
    layout.reveal('terminal');
    return true;
  }

  async function buildOnly(): Promise<void> {
    await whileBusy(saveAndBuild);
  }

  /** Shows the image that is already there. It builds nothing, as the project may not be trusted. */
  async function loadOnly(): Promise<void> {
    await whileBusy(target.load);
  }

  async function start(): Promise<void> {
    await whileBusy(async () => (await buildAndLoad()) && target.resume());
  }

  async function resume(): Promise<void> {
    layout.reveal('terminal');
    await target.resume();
  }

  async function step(): Promise<void> {
    if (target.underWay || (await whileBusy(buildAndLoad))) await target.step();
  }

  async function reset(): Promise<void> {
    await target.reset();
    terminals.clear();
  }

  return { busy, buildOnly, loadOnly, start, resume, step, reset };
});
