/** The user's breakpoints, and those of the target that stand for them. */
import { OptimisedOut } from '../../../formats/dwarf/stack-value';
import { FormatError } from '../../../formats/format-error';
import type { Breakpoint } from '../../../shared/debug';
import { Refusal } from '../../../shared/refusal';
import type { BreakpointOptions, BreakpointRequest, SourceBreakpoint } from '../../../shared/source-debug';
import type { DebugTarget } from '../../target/debug-target';
import type { Inspector } from '../inspector';
import type { Site } from '../source/locations';
import { resolveLocation } from '../source/resolve-location';
import { Names } from '../values/names';
import { checkRules, hitTest, holds, logText } from './hit-rules';
import { Watch } from './watch';

export interface UserBreakpoint {
  readonly id: number;
  request: BreakpointRequest;
  readonly sites: readonly Site[];
  readonly watch?: Watch;
  hits: number;
  /** The target's ids. */
  planted: number[];
}

export interface Verdict {
  readonly stops: boolean;
  readonly message?: string;
}

const LAST_TRAP_TYPE = 0xff;

export class Breakpoints {
  private readonly all = new Map<number, UserBreakpoint>();
  private nextId = 1;

  constructor(
    private readonly target: DebugTarget,
    private readonly inspector: Inspector,
    private readonly log: (message: string) => void,
  ) {}

  list(): SourceBreakpoint[] {
    return [...this.all.values()].map((breakpoint) => this.describe(breakpoint));
  }

  active(): UserBreakpoint[] {
    return [...this.all.values()].filter(({ planted }) => planted.length > 0);
  }

  async add(request: BreakpointRequest): Promise<SourceBreakpoint> {
    if (
      request.kind === 'trap' &&
      !(Number.isInteger(request.type) && request.type >= 0 && request.type <= LAST_TRAP_TYPE)
    ) {
      throw new Refusal(`${request.type} is not a trap type; they go from 0 to 0xff`);
    }
    const sites = request.kind === 'code' ? await resolveLocation(this.inspector, request.location) : [];
    const watch =
      request.kind === 'data'
        ? await Watch.of(this.inspector, request.expression, request.access ?? 'write', request.frame)
        : undefined;
    this.check(request, sites);
    const planted = request.disabled ? [] : await plantAll(this.target, partsOf({ request, sites, watch }));
    const breakpoint = { id: this.nextId++, request, sites, watch, hits: 0, planted };
    this.all.set(breakpoint.id, breakpoint);
    return this.describe(breakpoint);
  }

  async change(id: number, options: BreakpointOptions): Promise<SourceBreakpoint> {
    const breakpoint = this.get(id);
    const request = { ...breakpoint.request, ...options };
    this.check(request, breakpoint.sites);
    await (request.disabled ? this.lift(breakpoint) : this.plant(breakpoint));
    breakpoint.request = request;
    return this.describe(breakpoint);
  }

  async remove(id: number): Promise<void> {
    await this.lift(this.get(id));
    this.all.delete(id);
  }

  /** Runs an action with none of them in the target. */
  async without<Result>(action: () => Promise<Result>): Promise<Result> {
    try {
      for (const breakpoint of this.active()) await this.lift(breakpoint);
      return await action();
    } finally {
      for (const breakpoint of this.all.values()) if (!breakpoint.request.disabled) await this.plant(breakpoint);
    }
  }

  /** Applies its rules to an arrival. Going backwards, nothing is counted or logged. */
  async judge(breakpoint: UserBreakpoint, isBackwards: boolean): Promise<Verdict> {
    const { condition, hitCondition, logMessage, temporary } = breakpoint.request;
    try {
      if (condition?.trim() && !(await holds(condition, await this.inspector.scope()))) return { stops: false };
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof OptimisedOut || error instanceof FormatError)) throw error;
      return {
        stops: true,
        message: `the condition of breakpoint ${breakpoint.id} cannot be evaluated: ${error.message}`,
      };
    }
    if (!isBackwards && !hitTest(hitCondition)(++breakpoint.hits)) return { stops: false };
    if (logMessage && !isBackwards) this.log(await logText(logMessage, await this.inspector.scope()));
    if (temporary && !logMessage && this.all.has(breakpoint.id)) await this.remove(breakpoint.id);
    return { stops: !logMessage };
  }

  private get(id: number): UserBreakpoint {
    const breakpoint = this.all.get(id);
    if (!breakpoint) throw new Refusal(`there is no breakpoint ${id}`);
    return breakpoint;
  }

  private check(options: BreakpointOptions, sites: readonly Site[]): void {
    const { image, index } = this.inspector;
    if (sites.length === 0) checkRules(options, new Names(image, image.entry, []), false);
    for (const { address, view } of sites) {
      checkRules(options, new Names(image, address, index.levelsAt(address, view)[0].scopes), true);
    }
  }

  private async plant(breakpoint: UserBreakpoint): Promise<void> {
    if (breakpoint.planted.length === 0) breakpoint.planted = await plantAll(this.target, partsOf(breakpoint));
  }

  private async lift({ planted }: UserBreakpoint): Promise<void> {
    for (; planted.length > 0; planted.pop()) await this.target.removeBreakpoint(planted.at(-1)!);
  }

  private describe({ id, request, sites, hits }: UserBreakpoint): SourceBreakpoint {
    return {
      id,
      request,
      hits,
      positions: sites.map(({ address, view }) => this.inspector.index.positionAt(address, view)),
    };
  }
}

function partsOf({ request, sites, watch }: Pick<UserBreakpoint, 'request' | 'sites' | 'watch'>): Breakpoint[] {
  if (request.kind === 'code')
    return sites.map(({ address }) => ({ kind: 'code', address, hardware: request.hardware }));
  if (!watch) return [request.kind === 'trap' ? { kind: 'trap', type: request.type } : { kind: 'edac' }];
  const { address, length, access, end } = watch;
  return [{ kind: 'data', address, length, access }, ...(end ? [{ kind: 'code', address: end.pc } as const] : [])];
}

/** All or none. */
export async function plantAll(target: DebugTarget, breakpoints: readonly Breakpoint[]): Promise<number[]> {
  const ids: number[] = [];
  try {
    for (const breakpoint of breakpoints) ids.push(await target.addBreakpoint(breakpoint));
    return ids;
  } catch (error) {
    for (const id of ids) await target.removeBreakpoint(id);
    throw error;
  }
}
