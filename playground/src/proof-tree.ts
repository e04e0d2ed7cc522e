// Reads the drawing of `pml show --proof` as a tree, and says which of its lines are in sight.

export interface Step {
  depth: number;
  parent: Step | undefined;
  hasPremises: boolean;
  isOpen: boolean;
  /** `#15 back edge to cycle #0 [o₁ := o₄ < o₁]`. Empty for a link of a chain. */
  rule: string;
  fact: string;
  /** The step that it cites, or the cycle that it calls. */
  target: Step | undefined;
  isBackEdge: boolean;
}

/** An outline shows this many levels, and the way to each back edge. */
const OUTLINE_DEPTH = 4;

/** A line that is too deep to indent says its depth. */
const LINE = /^((?:│ )*)(?:\((\d+)\) )?(?:((?:#\d+|by|assumed).*?)(?: {2}|$))?(.*)$/s;
const REFERENCE = /^(?:by|#\d+ (?:back edge to|call of) cycle) (#\d+)/;

export function readProof(drawing: string): Step[] {
  const [steps, path, numbered] = [[] as Step[], [] as Step[], new Map<string, Step>()];
  for (const line of drawing.split("\n").filter(Boolean)) {
    const [, bars = "", stated, rule = "", fact = ""] = LINE.exec(line) ?? [];
    const depth = stated === undefined ? bars.length / 2 : Number(stated);
    while ((path.at(-1)?.depth ?? -1) >= depth) path.pop();
    const parent = path.at(-1);
    const isBackEdge = /^#\d+ back edge/.test(rule);
    const step = {
      depth,
      parent,
      hasPremises: false,
      isOpen: false,
      rule,
      fact,
      target: undefined,
      isBackEdge,
    };
    if (parent) parent.hasPremises = true;
    const number = /^#\d+/.exec(rule)?.[0] ?? /\((#\d+) [a-z-]+\)$/.exec(fact)?.[1];
    if (number && !numbered.has(number)) numbered.set(number, step);
    steps.push(step);
    path.push(step);
  }
  for (const step of steps) step.target = numbered.get(REFERENCE.exec(step.rule)?.[1] ?? "");
  return steps;
}

export function reveal(step: Step): void {
  for (let above = step.parent; above; above = above.parent) above.isOpen = true;
}

export function outline(steps: Step[]): void {
  for (const step of steps) step.isOpen = step.depth < OUTLINE_DEPTH;
  steps.filter((step) => step.isBackEdge).forEach(reveal);
}

export function inSight(steps: Step[]): Step[] {
  let foldedAt = Number.POSITIVE_INFINITY;
  return steps.filter((step) => {
    if (step.depth > foldedAt) return false;
    foldedAt = step.isOpen ? Number.POSITIVE_INFINITY : step.depth;
    return true;
  });
}
