// Runs pml away from the page, which can end this worker at any time.

import load, * as pml from "../generated/pml.js";
import moduleUrl from "../generated/pml_bg.wasm?url";
import type { Bytes, Methods, Reply, Request } from "./protocol.ts";

/** The first writes of a run are sent at once. Later ones are gathered, so as not to flood the page. */
const PROMPT_WRITES = 1000;
const GATHER_MILLISECONDS = 50;

function reply(message: Reply): void {
  postMessage(message);
}

class Printer {
  private text = "";
  private writes = 0;
  private lastSent = 0;

  write(text: string): void {
    this.text += text;
    this.writes += 1;
    if (this.writes < PROMPT_WRITES || performance.now() - this.lastSent > GATHER_MILLISECONDS) {
      this.flush();
    }
  }

  flush(): void {
    reply({ kind: "printed", text: this.text });
    this.text = "";
    this.lastSent = performance.now();
  }
}

async function start(): Promise<Methods> {
  await load({ module_or_path: moduleUrl });
  const editing = new pml.Editing();
  let checked: string | undefined;
  const check: Methods["check"] = (text) => {
    checked = text;
    return JSON.parse(editing.check(text));
  };
  return {
    check,
    goal(text, place) {
      if (text !== checked) check(text);
      return JSON.parse(editing.goal(place));
    },
    run(text) {
      const printer = new Printer();
      try {
        pml.run(text, printer);
      } finally {
        printer.flush();
      }
    },
    format: pml.format,
    decode: pml.decode,
    certify: (text) => pml.certify(text) as Bytes,
    verify: (certificate) => JSON.parse(pml.verify(certificate)),
    proof: pml.proof,
  };
}

function explain(trap: unknown): string {
  const cause = String(trap);
  if (/call stack|too much recursion/i.test(cause)) {
    return "This goes deeper than the browser's stack allows. The command line has no such limit.";
  }
  return `pml could not go on: it is out of memory, could not be loaded, or has a bug (${cause}).`;
}

const started = start();

self.onmessage = async ({ data }: MessageEvent<Request>): Promise<void> => {
  try {
    const methods = await started;
    reply({ kind: "answer", value: Reflect.apply(methods[data.method], methods, data.parameters) });
  } catch (thrown) {
    if (typeof thrown === "string") reply({ kind: "refusal", message: thrown });
    else reply({ kind: "trap", message: explain(thrown) });
  }
};
