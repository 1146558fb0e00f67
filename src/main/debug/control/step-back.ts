/** A source step backwards. It undoes a step over, and from the middle of a line goes to that line's start. */
import type { Inspector } from '../inspector';
import { INSTRUCTION_BYTES, isTransfer } from '../code';
import { sameLine, type View } from '../source/source-index';
import type { Goal, Outcome, Runner } from './runner';
import { StepOrigin } from './step-origin';

interface Statement extends Goal {
  readonly view: Required<View>;
}

const BACKWARDS = { backwards: true };

/** The user's breakpoints must be out of the way, because it goes back too far and then forwards again. */
export async function stepBack(inspector: Inspector, runner: Runner): Promise<Outcome> {
  let origin = await StepOrigin.of(inspector, await inspector.stack.frame());
  if (!origin.isCompiled) return runner.run([], { ...BACKWARDS, oneInstruction: true });
  let statements = await statementsOf(inspector, origin);
  if (origin.frame.machine.pc === origin.calls[0].start) {
    const { caller } = origin.unwound;
    const outcome = await runner.run(caller ? [{ address: caller.site }] : [], {
      ...BACKWARDS,
      oneInstruction: !caller,
    });
    if (!outcome.goal) return outcome;
    origin = await StepOrigin.of(inspector, await inspector.stack.frame());
    if (!origin.isCompiled) return outcome;
    statements = await statementsOf(inspector, origin);
    const goal = statements.find(({ address }) => address === caller?.site);
    if (goal) return toStartOfLine(origin, statements, { ...outcome, goal }, runner);
  }
  return toStartOfLine(origin, statements, await runner.run(statements, BACKWARDS), runner);
}

/** A line has several statements, and only the one before them shows which was the first. */
async function toStartOfLine(
  origin: StepOrigin,
  statements: readonly Statement[],
  found: Outcome<Statement>,
  runner: Runner,
): Promise<Outcome> {
  const first = found.goal?.view;
  let outcome = found;
  for (; outcome.goal; outcome = await runner.run(statements, BACKWARDS)) {
    const { address, view } = outcome.goal;
    if (!sameLine(view.line, first?.line) || view.depth !== first?.depth) return runner.run(statements);
    if (address === origin.calls[0].start) break;
  }
  return outcome;
}

async function statementsOf({ code }: Inspector, origin: StepOrigin): Promise<Statement[]> {
  const statements: Statement[] = [];
  for (const { start, end } of origin.calls[0].ranges) {
    for (let address = start; address < end; address += INSTRUCTION_BYTES) {
      const view = origin.statementAt(address);
      const isDelaySlot = view && address > start && isTransfer(await code.at(address - INSTRUCTION_BYTES));
      if (view && !isDelaySlot) statements.push({ address, view, isReached: origin.isInFrame });
    }
  }
  return statements;
}
