/** Monaco and xterm take their colours and fonts as values, so they read them from theme.css. */
export function themeValue(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
