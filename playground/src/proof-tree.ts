// The lines of a proof as a tree, and which of them are in sight.

import type { ProofLine } from "./protocol.ts";

export interface Step extends ProofLine {
  parent: Step | undefined;
  hasPremises: boolean;
  isOpen: boolean;
  /** The step that `target` numbers. */
  cited: Step | undefined;
}

/** An outline shows this many levels, and the way to each back edge, hole and assumption. */
const OUTLINE_DEPTH = 4;

export function toSteps(lines: ProofLine[]): Step[] {
  const path: Step[] = [];
  const numbered = new Map<number, Step>();
  const steps = lines.map((line) => {
    while ((path.at(-1)?.depth ?? -1) >= line.depth) path.pop();
    const parent = path.at(-1);
    const step: Step = { ...line, parent, hasPremises: false, isOpen: false, cited: undefined };
    if (parent) parent.hasPremises = true;
    if (step.number !== null && !numbered.has(step.number)) numbered.set(step.number, step);
    path.push(step);
    return step;
  });
  for (const step of steps) if (step.target !== null) step.cited = numbered.get(step.target);
  return steps;
}

export function reveal(step: Step): void {
  for (let above = step.parent; above; above = above.parent) above.isOpen = true;
}

export function outline(steps: Step[]): void {
  for (const step of steps) step.isOpen = step.depth < OUTLINE_DEPTH;
  steps.filter((step) => step.isBackEdge || step.isGap).forEach(reveal);
}

export function unfold(steps: Step[]): void {
  for (const step of steps) step.isOpen = true;
}

export function inSight(steps: Step[]): Step[] {
  let foldedAt = Number.POSITIVE_INFINITY;
  return steps.filter((step) => {
    if (step.depth > foldedAt) return false;
    foldedAt = step.isOpen ? Number.POSITIVE_INFINITY : step.depth;
    return true;
  });
}
