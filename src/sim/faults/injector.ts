import type { Hardware } from '../hardware';
import type { BoundaryEvent } from '../runner';
import { PlainState } from '../stateful';

export type FaultEvent = { readonly kind: 'upset' };

export class Injector extends PlainState<object> implements BoundaryEvent {
  dueAt = Infinity;
  /** `forgetCode` must be called for each address that is added to the processor's landmarks. */
  constructor(
    readonly hardware: Hardware,
    readonly forgetCode: (address: number) => void,
  ) {
    super({});
  }
  fire(): void {}
}
