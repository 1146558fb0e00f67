/** An action, kept apart from the buttons and keys that trigger it. */
export interface Command {
  readonly title: () => string;
  /** The name of a codicon. */
  readonly icon: string;
  /** As in `Ctrl+Shift+B`. Ctrl also stands for the Command key of a Mac. */
  readonly keys?: string;
  readonly enabled: () => boolean;
  readonly run: () => Promise<unknown>;
}

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

/** Names a key press as `Command.keys` does. */
export function describeKeys(press: KeyPress): string {
  const key = press.key.length === 1 ? press.key.toUpperCase() : press.key;
  const modifiers = [(press.ctrlKey || press.metaKey) && 'Ctrl', press.altKey && 'Alt', press.shiftKey && 'Shift'];
  return [...modifiers.filter(Boolean), key].join('+');
}
