/** What a caller passed, as its call-site entries record it: DWARF 5, section 3.4. */
import { DW_AT } from '../../../formats/dwarf/constants';
import type { DebugInfo } from '../../../formats/dwarf/debug-info';
import type { Entry } from '../../../formats/dwarf/entry';
import { decodeOperations } from '../../../formats/dwarf/operations';
import type { Scope } from '../../../formats/dwarf/scopes';
import type { Unit } from '../../../formats/dwarf/unit';
import type { MachineFrame } from '../stack/machine-frame';

/** An expression, for the caller's frame, of what a register or a removed parameter held on entry to `callee`. */
export function passedValue(
  debug: DebugInfo,
  caller: MachineFrame,
  callee: Scope,
  parameter: number | Entry,
): { expression: Uint8Array; unit: Unit } | undefined {
  const sites = caller.npc === undefined ? debug.scopesAt(caller.site)[0]?.callSites() : undefined;
  const site = sites?.find(({ returnAddress = 0 }) => returnAddress > caller.site && returnAddress <= caller.pc);
  // After a tail call, the site describes the call of some other function, or an earlier one of this.
  if (site?.callee?.name !== callee.name || mayTailCallItself(debug, callee)) return undefined;
  const passed = site?.parameters.find((each) => describes(each, parameter));
  const expression = passed?.block(DW_AT.callValue) ?? passed?.block(DW_AT.gnuCallSiteValue);
  return passed && expression && { expression, unit: passed.unit };
}

function describes(passed: Entry, parameter: number | Entry): boolean {
  if (typeof parameter !== 'number') return parameter.is(passed.reference(DW_AT.callParameter) ?? passed.origin);
  const [only, ...more] = decodeOperations(passed.block(DW_AT.location) ?? new Uint8Array(), passed.unit);
  return more.length === 0 && only?.name === 'reg' && Number(only.operands[0]) === parameter;
}

function mayTailCallItself(debug: DebugInfo, start: Scope): boolean {
  const reached = new Set([start]);
  for (const scope of reached) {
    for (const { callee } of scope.callSites().filter(({ isTailCall }) => isTailCall)) {
      if (callee?.name === undefined || callee.name === start.name) return true;
      for (const next of debug.instancesOf(callee.name)) if (next.kind === 'function') reached.add(next);
    }
  }
  return false;
}
