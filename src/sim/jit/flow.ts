/** Works out the loops and joins of a region, so that it can be written as nested blocks and loops. */
import type { Block, Edge } from './region';
import { stepsOf } from './region';

export interface FlowNode {
  readonly block: Block;
  /** Its place in reverse postorder: only the edges that close a loop lead to an earlier one. */
  order: number;
  dominator?: FlowNode;
  readonly forwardEdges: Edge[];
  readonly backEdges: Edge[];
  readonly predecessors: FlowNode[];
  /** The joins that it dominates directly, in order. */
  readonly joins: FlowNode[];
  /** If it heads a loop, all the blocks of the loop. */
  loop?: Set<FlowNode>;
}

export type Flow = Map<Block, FlowNode>;

export const isJoin = (node: FlowNode): boolean => node.forwardEdges.length > 1;

function inReversePostorder(entry: Block): Flow {
  const finished: FlowNode[] = [];
  const seen = new Set<Block>();
  const visit = (block: Block): void => {
    seen.add(block);
    for (const edge of block.ending.edges) if (edge.block && !seen.has(edge.block)) visit(edge.block);
    finished.push({ block, order: 0, forwardEdges: [], backEdges: [], predecessors: [], joins: [] });
  };
  visit(entry);
  finished.reverse().forEach((node, order) => (node.order = order));
  return new Map(finished.map((node) => [node.block, node]));
}

function commonDominator(a: FlowNode, b: FlowNode): FlowNode {
  if (a === b) return a;
  return a.order > b.order ? commonDominator(a.dominator!, b) : commonDominator(a, b.dominator!);
}

function addToLoop(loop: Set<FlowNode>, node: FlowNode): void {
  if (loop.has(node)) return;
  loop.add(node);
  for (const predecessor of node.predecessors) addToLoop(loop, predecessor);
}

/** WebAssembly cannot enter a loop in the middle. An edge that would need that is changed to leave the region. */
export function analyseFlow(entry: Block): Flow {
  const flow = inReversePostorder(entry);
  const latches: [FlowNode, FlowNode][] = [];
  for (const node of flow.values()) {
    if (isJoin(node)) node.dominator!.joins.push(node);
    for (const edge of node.block.ending.edges) {
      const target = edge.block && flow.get(edge.block);
      if (!target) continue;
      if (target.order > node.order) {
        target.forwardEdges.push(edge);
        target.dominator = commonDominator(target.dominator ?? node, node);
      } else if (commonDominator(target, node) === target) {
        target.backEdges.push(edge);
        latches.push([target, node]);
      } else {
        edge.block = undefined;
        continue;
      }
      target.predecessors.push(node);
    }
  }
  for (const [header, latch] of latches) addToLoop((header.loop ??= new Set([header])), latch);
  return flow;
}

/** The registers that a loop reads before it writes them. */
export function carriedRegisters(flow: Flow, header: FlowNode): number {
  const live = new Map<FlowNode, number>();
  for (const node of [...header.loop!].sort((a, b) => b.order - a.order)) {
    let mask = 0;
    for (const { block } of node.block.ending.edges) mask |= (block && live.get(flow.get(block)!)) ?? 0;
    for (const { decoded } of stepsOf(node.block).toReversed()) mask = (mask & ~decoded.writes) | decoded.reads;
    live.set(node, mask);
  }
  return live.get(header)!;
}
