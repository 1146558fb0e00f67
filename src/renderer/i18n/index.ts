import { createI18n } from 'vue-i18n';
import { en } from './en';
import { zh } from './zh';

export const i18n = createI18n({
  legacy: false,
  locale: navigator.language.startsWith('zh') ? 'zh-CN' : 'en',
  messages: { en, 'zh-CN': zh },
});

export const { t } = i18n.global;
