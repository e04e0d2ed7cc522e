// Runs pml away from the page, which can end this worker at any time.

import load, * as pml from "../generated/pml.js";
import type { Bytes, Methods, Reply, Request } from "./protocol.ts";

function reply(message: Reply): void {
  postMessage(message);
}

/** Each write is sent at once: the program may loop after it, and never let a later one be sent. */
function write(text: string): void {
  reply({ kind: "printed", text, time: Date.now() });
}

async function start(module: WebAssembly.Module): Promise<Methods> {
  await load({ module_or_path: module });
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
    run: (text) => pml.run(text, { write }),
    format: pml.format,
    decode: pml.decode,
    certify: (text) => pml.certify(text) as Bytes,
    verify: (certificate) => JSON.parse(pml.verify(certificate)),
    proof: (certificate, item) => JSON.parse(pml.proof(certificate, item)),
  };
}

function explain(trap: unknown): string {
  const cause = String(trap);
  if (/call stack|too much recursion/i.test(cause)) {
    return "This goes deeper than the browser's stack allows. The command line has no such limit.";
  }
  return `pml could not go on: it is out of memory, or has a bug (${cause}).`;
}

let started: Promise<Methods> | undefined;

self.onmessage = async ({ data }: MessageEvent<Request>): Promise<void> => {
  try {
    started ??= start(data.module);
    const methods = await started;
    reply({ kind: "answer", value: Reflect.apply(methods[data.method], methods, data.parameters) });
  } catch (thrown) {
    if (typeof thrown === "string") reply({ kind: "refusal", message: thrown });
    else reply({ kind: "trap", message: explain(thrown) });
  }
};
