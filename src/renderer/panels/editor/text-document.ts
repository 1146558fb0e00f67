import { markRaw, ref } from 'vue';
import type { Problem } from '../../../shared/build';
import type { TextFile } from '../../../shared/project';
import { monaco } from './monaco';

const MARKER_OWNER = 'build';

/** An open file: its text, how that relates to the disk, and where the user was in it. */
export class TextDocument {
  readonly model: monaco.editor.ITextModel;
  viewState: monaco.editor.ICodeEditorViewState | null = null;
  revision: string;
  private readonly notUtf8 = ref(false);
  // Monaco's alternative version goes back on undo, so undoing every edit makes the file saved again.
  private readonly version = ref(0);
  private readonly savedVersion = ref(0);

  constructor(
    readonly path: string,
    file: TextFile,
  ) {
    markRaw(this);
    this.model = monaco.editor.createModel(file.text, undefined, monaco.Uri.file(path));
    this.model.onDidChangeContent(() => (this.version.value = this.model.getAlternativeVersionId()));
    this.version.value = this.savedVersion.value = this.model.getAlternativeVersionId();
    this.revision = file.revision;
    this.notUtf8.value = file.readOnly;
  }

  get unsaved(): boolean {
    return this.version.value !== this.savedVersion.value;
  }

  get readOnly(): boolean {
    return this.notUtf8.value;
  }

  /** The text has the line ends and the byte-order mark that the file came with. */
  snapshot(): { text: string; version: number } {
    this.model.pushStackElement();
    const text = this.model.getValue(monaco.editor.EndOfLinePreference.TextDefined, true);
    return { text, version: this.version.value };
  }

  markSaved(version: number, revision: string): void {
    this.savedVersion.value = version;
    this.revision = revision;
  }

  reload(file: TextFile): void {
    this.model.setValue(file.text);
    this.notUtf8.value = file.readOnly;
    this.markSaved(this.version.value, file.revision);
  }

  /** Underlines those of the problems that are in this file. */
  showProblems(problems: readonly Problem[]): void {
    const markers = problems.flatMap(({ severity, message, location }) => {
      if (location?.path !== this.path) return [];
      const { line, column } = location;
      return {
        severity: severity === 'error' ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning,
        message,
        startLineNumber: line,
        startColumn: column,
        endLineNumber: line,
        endColumn: column,
      };
    });
    monaco.editor.setModelMarkers(this.model, MARKER_OWNER, markers);
  }
}
