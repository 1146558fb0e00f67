/** All that an expression can reach from one frame. */
import type { Entry } from '../../../formats/dwarf/entry';
import { OptimisedOut } from '../../../formats/dwarf/stack-value';
import { typeName } from '../../../formats/dwarf/type-name';
import { plain, sizeOf, type CType } from '../../../formats/dwarf/types';
import type { Image } from '../../../formats/image';
import { Refusal } from '../../../shared/refusal';
import type { CachedTarget } from '../cached-target';
import type { SourceFrame } from '../stack/source-stack';
import type { Unwinder } from '../stack/unwinder';
import { registerNamed } from './frame-registers';
import { Names } from './names';
import { absent, read, slice } from './storage';
import { bitsIn, valueAt, type Value } from './value';
import { VariableReader } from './variable-reader';

export const unknownName = (name: string): Refusal => new Refusal(`nothing named ${name} is in scope here`);

export class FrameScope {
  readonly names: Names;
  private readonly reader: VariableReader;

  constructor(
    readonly image: Image,
    readonly target: CachedTarget,
    unwinder: Unwinder,
    readonly frame: SourceFrame,
  ) {
    this.names = new Names(image, frame.machine.site, frame.scopes);
    this.reader = new VariableReader({ debug: image.debug, target, unwinder }, frame.machine);
  }

  variable(entry: Entry): Promise<Value> {
    return this.reader.valueOf(entry);
  }

  async named(name: string): Promise<Value> {
    const meaning = this.names.lookUp(name);
    if (!meaning) throw unknownName(name);
    if (meaning.kind === 'type') throw new Refusal(`${name} is a type, not a value`);
    return meaning.kind === 'value' ? meaning.value : this.variable(meaning.entry);
  }

  register(name: string): Value {
    return registerNamed(this.frame.machine, name);
  }

  /** The object `index` places after the one that a pointer points to. */
  async pointee(pointer: Value, index = 0): Promise<Value> {
    const bare = plain(pointer.type);
    if (bare.kind !== 'pointer') throw new Refusal(`a value of type ${typeName(pointer.type)} is not a pointer`);
    if (plain(bare.target).kind === 'void')
      throw new Refusal('a pointer to void needs a cast before it can be followed');
    const type: CType = this.names.completed(bare.target);
    const [{ source }] = pointer.storage;
    const bits = bitsIn(type);
    if (source.kind === 'absent' && source.pointee)
      return { type, storage: slice(await source.pointee(), index * bits, bits) };
    try {
      return valueAt((Number(await read(this.target, pointer.storage)) + index * sizeOf(type)) >>> 0, type);
    } catch (error) {
      if (error instanceof OptimisedOut) return { type, storage: absent(bits, error.message) };
      throw error;
    }
  }
}
