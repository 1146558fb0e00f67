/** A part of the machine whose whole state can be copied out as plain data and put back. */
export interface Stateful {
  save(): unknown;
  restore(saved: unknown): void;
}

/** The usual case: everything is in one `state` object, whose identity never changes. */
export abstract class PlainState<State extends object> implements Stateful {
  constructor(readonly state: State) {}

  save(): unknown {
    return structuredClone(this.state);
  }

  restore(saved: unknown): void {
    Object.assign(this.state, structuredClone(saved));
  }
}
