import type { LoadedProgram } from '../../shared/api';
import { Refusal } from '../../shared/refusal';
import { boardOf, type Project } from '../project/project';
import { openSimulator } from '../target/simulator-target';
import type { Target, TargetEvents } from '../target/target';

/** Owns the target of one page. Each load gets a new one, so a changed board or a failed worker needs no care. */
export class TargetSession {
  private current?: Target;
  /** Counts closes, so that a target which opens late, or speaks late, is known to be unwanted. */
  private generation = 0;

  constructor(private readonly events: TargetEvents) {}

  get target(): Target {
    if (!this.current) throw new Refusal('no program is loaded');
    return this.current;
  }

  async load(project: Project): Promise<LoadedProgram> {
    const closing = this.close();
    const { generation } = this;
    const isWanted = (): boolean => generation === this.generation;
    this.events.onState({ kind: 'empty' });
    await closing;

    const board = boardOf(project);
    const target = await openSimulator(
      { board, engine: 'jit' },
      {
        onState: (state) => (isWanted() ? this.events.onState(state) : undefined),
        onConsole: (uart, bytes) => (isWanted() ? this.events.onConsole(uart, bytes) : undefined),
      },
    );
    if (!isWanted()) {
      await target.close();
      throw new Refusal('the load was cancelled');
    }
    this.current = target;
    await target.load(project.imagePath);
    return { image: project.settings.image, board: board.name, clockHz: board.clockHz };
  }

  async close(): Promise<void> {
    const target = this.current;
    this.current = undefined;
    this.generation++;
    await target?.close();
  }
}
