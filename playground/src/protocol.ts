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
  name: string;
  statement: string;
  /** What it takes on trust, in words. Empty for a whole proof. */
  gaps: string;
}

export interface Verified {
  summary: string;
  isWhole: boolean;
  root: string;
  definitions: string[];
  items: VerifiedItem[];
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
  proof(certificate: Bytes, item: number): string;
}

export interface Request {
  method: keyof Methods;
  parameters: unknown[];
}

/** A request gets any number of `printed`, and then one of the others. */
export type Reply =
  | { kind: "printed"; text: string }
  | { kind: "answer"; value: unknown }
  | { kind: "refusal" | "trap"; message: string };
