// What the page and its workers say to each other. Places in a text are in UTF-16 units.

export interface Problem {
  severity: "error" | "warning";
  kind: string;
  message: string;
  from: number;
  to: number;
  start: { line: number; column: number };
  labels: { start: { line: number }; message: string }[];
  notes: string[];
  help: string | null;
}

export interface Checked {
  problems: Problem[];
  errors: number;
  /** Whether nothing rests on a hole or an assumption. */
  isWhole: boolean;
  summary: string;
}

export interface Goal {
  variables: string[];
  known: string[];
  goal: string | null;
}

export interface VerifiedItem {
  number: number;
  module: string;
  /** With its module. */
  name: string;
  line: number;
  statement: string;
  /** The holes and assumptions of its own proof, in words. Empty if there is none. */
  has: string;
  /** Any other kinds, in the items that it rests on. */
  restsOn: string;
}

export interface Verified {
  summary: string;
  isWhole: boolean;
  root: string;
  definitions: string[];
  items: VerifiedItem[];
  /** How many items are the standard library's, and so not among `items`. */
  leftOut: number;
}

export interface ProofLine {
  depth: number;
  number: number | null;
  /** The number of the step that it cites, or of the cycle that it calls. */
  target: number | null;
  isCycle: boolean;
  isBackEdge: boolean;
  /** Whether it is a hole or an assumption. */
  isGap: boolean;
  /** `#15 back edge to cycle #0 [o₁ := o₄ < o₁]`. Empty for a link of a chain. */
  rule: string;
  fact: string;
  note: string;
}

export interface Proof {
  lines: ProofLine[];
  uses: VerifiedItem[];
}

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Methods {
  check(text: string): Checked;
  goal(text: string, place: number): Goal | null;
  format(text: string): string;
  decode(file: Bytes): string;
  run(text: string): void;
  certify(text: string): Bytes;
  verify(certificate: Bytes): Verified;
  proof(certificate: Bytes, item: number): Proof;
}

export interface Request {
  module: WebAssembly.Module;
  method: keyof Methods;
  parameters: unknown[];
}

/** A request gets any number of `printed`, and then one of the others. */
export type Reply =
  | { kind: "printed"; text: string; time: number }
  | { kind: "answer"; value: unknown }
  | { kind: "refusal" | "trap"; message: string };
