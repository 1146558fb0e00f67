import '@vscode/codicons/dist/codicon.css';
import '@xterm/xterm/css/xterm.css';
import 'dockview-vue/dist/styles/dockview.css';
import './theme.css';

import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { BACKEND, connectBackend } from './backend';
import { i18n } from './i18n';
import { useNotices } from './stores/notices';
import WorkbenchRoot from './workbench/WorkbenchRoot.vue';

const pinia = createPinia();
const app = createApp(WorkbenchRoot).use(pinia).use(i18n).provide(BACKEND, connectBackend());

// Whatever fails in a handler, a watcher or a hook reaches the user as one line.
app.config.errorHandler = (error) => useNotices(pinia).showError(error);
document.documentElement.lang = i18n.global.locale.value;
app.mount('#app');
