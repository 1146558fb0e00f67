/** Source steps, forwards. */
import { Refusal } from '../../../shared/refusal';
import type { Inspector } from '../inspector';
import type { SourceFrame } from '../stack/source-stack';
import type { Outcome, Runner } from './runner';
import { StepOrigin, type StepKind } from './step-origin';
import { StepPlan, type StepGoal } from './step-plan';

const STEPPED: Outcome = { state: { kind: 'paused' }, reason: 'step', hits: [] };

export class Stepper {
  constructor(
    private readonly inspector: Inspector,
    private readonly runner: Runner,
  ) {}

  async step(kind: 'in' | 'over'): Promise<Outcome> {
    const { stack, index } = this.inspector;
    let origin = await StepOrigin.of(this.inspector, await stack.frame());
    const depth = origin.calls.length;
    if (kind === 'in' && origin.entersInlinedCall(origin.frame.machine.pc, depth)) {
      await stack.show({ depth: depth + 1 });
      return STEPPED;
    }
    for (;;) {
      const outcome = await this.runPlan(origin, kind);
      if (outcome.goal?.role !== 'return') return outcome;
      // A call returns to the middle of a line, and the step goes on to the next.
      const frame = await stack.frame();
      const [call] = index.levelsAt(origin.unwound.caller?.site ?? frame.machine.pc);
      origin = await StepOrigin.of(this.inspector, { ...frame, ...call });
      const statement = origin.statementAt(origin.frame.machine.pc);
      if (statement || !origin.line) return stack.show(statement).then(() => outcome);
    }
  }

  async stepOut(frame: SourceFrame): Promise<Outcome> {
    const origin = await StepOrigin.of(this.inspector, frame);
    if (frame.calls.length <= 1) {
      const goals = origin.returnGoals();
      if (goals.length === 0)
        throw new Refusal(origin.unwound.problem ?? 'the outermost frame has nothing to return to');
      return this.runner.run(goals);
    }
    if (!frame.machine.isInnermost) {
      const outcome = await this.runner.run([{ address: frame.machine.pc, isReached: origin.isInFrame }]);
      if (!outcome.goal || origin.landingAt(frame.machine.pc, 'out')) return outcome;
    }
    return this.runPlan(origin, 'out');
  }

  private async runPlan(origin: StepOrigin, kind: StepKind): Promise<Outcome<StepGoal>> {
    for (;;) {
      const outcome = await this.runner.run(await new StepPlan(this.inspector, origin, kind).make());
      if (outcome.goal?.role !== 'jump') return outcome;
    }
  }
}
