/** The parts that look at a paused program, put together. */
import type { Image } from '../../formats/image';
import type { SourceMapping } from '../../shared/source-debug';
import type { DebugTarget } from '../target/debug-target';
import { CachedTarget } from './cached-target';
import { Code } from './code';
import { Locations } from './source/locations';
import { SourceIndex } from './source/source-index';
import { SourceMap } from './source/source-map';
import { SourceStack } from './stack/source-stack';
import { Unwinder } from './stack/unwinder';
import { FrameScope } from './values/frame-scope';

export class Inspector {
  readonly target: CachedTarget;
  readonly code: Code;
  readonly index: SourceIndex;
  readonly locations: Locations;
  readonly unwinder: Unwinder;
  readonly stack: SourceStack;

  constructor(
    target: DebugTarget,
    readonly image: Image,
    mappings?: readonly SourceMapping[],
  ) {
    const map = new SourceMap(mappings);
    this.target = new CachedTarget(target);
    this.code = new Code(image.segments, this.target);
    this.index = new SourceIndex(image, map);
    this.locations = new Locations(image, this.index, map, this.code);
    this.unwinder = new Unwinder(image, this.code, this.target);
    this.stack = new SourceStack(this.index, this.unwinder, this.target);
  }

  async scope(frame?: number): Promise<FrameScope> {
    return new FrameScope(this.image, this.target, this.unwinder, await this.stack.frame(frame));
  }
}
