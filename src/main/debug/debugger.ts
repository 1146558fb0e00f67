/* eslint-disable @typescript-eslint/no-unused-vars -- the bodies follow */
import type { Image } from '../../formats/image';
import { Refusal } from '../../shared/refusal';
import type { BreakpointOptions, BreakpointRequest, CallStack, CodePosition } from '../../shared/source-debug';
import type { DebugStop, SourceBreakpoint, SourceMapping, ValueOptions, Variable } from '../../shared/source-debug';
import type { DebugTarget } from '../target/debug-target';
import type { ResumeOptions } from '../target/target';

export interface DebuggerOptions {
  readonly sourceMap?: readonly SourceMapping[];
  /** Gets the messages of breakpoints that log. */
  readonly onLog?: (message: string) => void;
}

const unwritten = (): Promise<never> => Promise.reject(new Refusal('source-level debugging is not written yet'));

/**
 * Debugs one program at source level. It caches what it reads, so call `refresh` after moving or changing the target
 * in any other way. Whatever runs the program settles when it has stopped again. Bad input is a `Refusal`.
 */
export class Debugger {
  constructor(target: DebugTarget, image: Image, options: DebuggerOptions = {}) {}

  /** Forgets what was read from the target. */
  refresh(): void {}
  /** What is wrong with the debug information that has been read so far, one line each. */
  problems(): string[] {
    return [];
  }
  sourceFiles(): string[] {
    return [];
  }
  positionOf(address: number): CodePosition {
    return { address };
  }
  /** Where a breakpoint at `file.c:12`, a function, a label, an address or `*expression` would go. Never empty. */
  resolve(location: string): Promise<CodePosition[]> {
    return unwritten();
  }

  stack(limit?: number): Promise<CallStack> {
    return unwritten();
  }
  /** Parameters first, then the variables in scope. */
  locals(options?: ValueOptions): Promise<Variable[]> {
    return unwritten();
  }
  /** The variables at file scope of the frame's source file. */
  globals(options?: ValueOptions): Promise<Variable[]> {
    return unwritten();
  }
  children(reference: number, start?: number, count?: number): Promise<Variable[]> {
    return unwritten();
  }
  /** Changes nothing: it refuses an assignment. */
  evaluate(expression: string, options?: ValueOptions): Promise<Variable> {
    return unwritten();
  }
  /** Like `evaluate`, but the expression may assign, as in `table[2].gain = 1.5` or `$l0 += 4`. */
  execute(expression: string, options?: ValueOptions): Promise<Variable> {
    return unwritten();
  }

  breakpoints(): SourceBreakpoint[] {
    return [];
  }
  addBreakpoint(request: BreakpointRequest): Promise<SourceBreakpoint> {
    return unwritten();
  }
  /** Options that are left out stay as they are. */
  changeBreakpoint(id: number, options: BreakpointOptions): Promise<SourceBreakpoint> {
    return unwritten();
  }
  removeBreakpoint(id: number): Promise<void> {
    return unwritten();
  }
  removeAllBreakpoints(): Promise<void> {
    return unwritten();
  }

  resume(options?: ResumeOptions): Promise<DebugStop> {
    return unwritten();
  }
  runTo(location: string): Promise<DebugStop> {
    return unwritten();
  }
  stepIn(): Promise<DebugStop> {
    return unwritten();
  }
  stepOver(): Promise<DebugStop> {
    return unwritten();
  }
  /** Runs until the frame has returned. */
  stepOut(frame?: number): Promise<DebugStop> {
    return unwritten();
  }
  stepInstruction(): Promise<DebugStop> {
    return unwritten();
  }
  /** Goes back to the start of the previous line, over calls. */
  stepBack(): Promise<DebugStop> {
    return unwritten();
  }
  stepInstructionBack(): Promise<DebugStop> {
    return unwritten();
  }
  resumeBackwards(): Promise<DebugStop> {
    return unwritten();
  }
  /** Ends the run or step that is under way, which then settles with the reason `halt`. */
  halt(): Promise<void> {
    return unwritten();
  }
}
