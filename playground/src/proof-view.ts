// A proof as a tree that folds. Rows have one height, so only those on the screen are made, and the
// back edges are drawn without measuring anything.

import { element } from "./dom.ts";
import { code } from "./language.ts";
import { inSight, reveal, type Step } from "./proof-tree.ts";

const ROW = 24;
const INDENT = 14;
const MARGIN = 40;
const SPARE_ROWS = 40;

function svg(tag: string, attributes: Record<string, string>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function left(step: Step): number {
  return MARGIN + step.depth * INDENT;
}

/** Out to the left of the call, up, and into the cycle. */
function arrow(call: Step, callRow: number, cycle: Step, cycleRow: number): SVGElement {
  const [start, end, tip] = [(callRow + 0.5) * ROW, (cycleRow + 0.5) * ROW, left(cycle) - 2];
  const line = `M${left(call) + 10} ${start}H${tip - 12}q-8 0-8-8V${end + 8}q0-8 8-8H${tip}`;
  return svg("path", { class: "back-edge", d: `${line}m-5-4l5 4l-5 4` });
}

function ruleOf(step: Step): HTMLElement {
  const rule = element("span", "rule", step.rule);
  rule.classList.toggle("cyclic", step.isBackEdge || step.isCycle);
  rule.classList.toggle("gap", step.isGap);
  return rule;
}

export class Tree {
  readonly root = element("div", "tree");
  /** The selected step in full, since its row may run off the screen. */
  readonly detail = element("div", "detail line");
  private readonly steps: Step[];
  private readonly content = element("div", "rows");
  private rows: Step[] = [];
  private arrows: SVGElement = svg("svg", {});
  private current: Step | undefined;

  constructor(steps: Step[]) {
    this.steps = steps;
    this.current = steps[0];
    Object.assign(this.root, { role: "tree", ariaLabel: "Steps", tabIndex: 0 });
    this.root.append(this.content);
    this.root.onscroll = (): void => this.draw();
    this.root.onkeydown = (event): void => this.press(event);
  }

  /** Lays the rows out again after `change` has folded or unfolded some. */
  refold(change: (steps: Step[]) => void): void {
    change(this.steps);
    this.rows = inSight(this.steps);
    const rowOf = new Map(this.rows.map((step, row) => [step, row]));
    while (this.current && !rowOf.has(this.current)) this.current = this.current.parent;
    this.arrows = svg("svg", { "aria-hidden": "true" });
    for (const [step, row] of rowOf) {
      if (step.isBackEdge && step.cited) {
        this.arrows.append(arrow(step, row, step.cited, rowOf.get(step.cited) ?? 0));
      }
    }
    if (this.current) this.detail.replaceChildren(ruleOf(this.current), code(this.current.fact));
    this.content.style.height = `${this.rows.length * ROW}px`;
    this.draw();
  }

  private draw(): void {
    const first = Math.max(0, Math.floor(this.root.scrollTop / ROW) - SPARE_ROWS);
    const shown = this.rows.slice(first, first + window.innerHeight / ROW + 2 * SPARE_ROWS);
    this.content.style.paddingTop = `${first * ROW}px`;
    this.content.replaceChildren(...shown.map((step) => this.row(step)), this.arrows);
    this.root.setAttribute("aria-activedescendant", "current-step");
  }

  private row(step: Step): HTMLElement {
    const rule = ruleOf(step);
    rule.classList.toggle("reference", step.cited !== undefined && !step.hasPremises);
    const row = element("div", "step", rule, code(step.fact), element("span", "place", step.note));
    Object.assign(row, { role: "treeitem", ariaLevel: String(step.depth + 1) });
    Object.assign(row.style, { height: `${ROW}px`, paddingLeft: `${left(step)}px` });
    row.style.backgroundSize = `${step.depth * INDENT}px 100%`;
    if (step.hasPremises) row.ariaExpanded = String(step.isOpen);
    if (step === this.current) Object.assign(row, { id: "current-step", ariaSelected: "true" });
    row.onclick = (): void => {
      if (getSelection()?.isCollapsed !== false) this.activate(step);
    };
    return row;
  }

  private activate(step: Step): void {
    if (step.hasPremises) step.isOpen = !step.isOpen;
    this.select(step.hasPremises ? step : (step.cited ?? step));
  }

  private select(step: Step | undefined): void {
    if (step === undefined) return;
    this.current = step;
    this.refold(() => reveal(step));
    const top = this.rows.indexOf(step) * ROW;
    const lowest = top + ROW - this.root.clientHeight;
    this.root.scrollTop = Math.max(lowest, Math.min(top, this.root.scrollTop));
    const leftmost = left(step) - this.root.clientWidth / 2;
    this.root.scrollLeft = Math.max(leftmost, Math.min(left(step) - MARGIN, this.root.scrollLeft));
    this.draw();
  }

  private press(event: KeyboardEvent): void {
    const step = this.current;
    if (step === undefined) return;
    const move = (by: number): void => this.select(this.rows[this.rows.indexOf(step) + by]);
    const actions: Record<string, () => void> = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      ArrowRight: () => (step.hasPremises && !step.isOpen ? this.activate(step) : move(1)),
      ArrowLeft: () =>
        step.hasPremises && step.isOpen ? this.activate(step) : this.select(step.parent),
      Home: () => this.select(this.rows[0]),
      End: () => this.select(this.rows.at(-1)),
      Enter: () => this.activate(step),
    };
    if (event.key in actions) event.preventDefault();
    actions[event.key]?.();
  }
}
