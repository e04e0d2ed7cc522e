// A worker that does one thing at a time, and is replaced when it is stopped or traps.
// The page holds its script and its module, so starting another needs no network.

import moduleUrl from "../generated/pml_bg.wasm?url";
import type { Methods, Reply, Request } from "./protocol.ts";
import PmlWorker from "./worker.ts?worker&inline";

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  try {
    const response = await fetch(moduleUrl);
    if (!response.ok) throw new Error(`the server says ${response.status}`);
    const canStream = response.headers.get("content-type") === "application/wasm";
    return await (canStream
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer()));
  } catch (error) {
    compiled = undefined;
    throw new Error(`pml could not be loaded: ${messageOf(error)}`);
  }
}

export class Stopped extends Error {
  constructor() {
    super("Stopped.");
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class Engine {
  onPrint: (text: string, time: number) => void = () => {};
  onChange: () => void = () => {};
  private worker: Worker | undefined;
  private pending: PromiseWithResolvers<unknown> | undefined;

  get isBusy(): boolean {
    return this.pending !== undefined;
  }

  /** A call that is under way is stopped first. */
  call<Method extends keyof Methods>(
    method: Method,
    ...parameters: Parameters<Methods[Method]>
  ): Promise<ReturnType<Methods[Method]>> {
    this.stop();
    const worker = this.worker ?? this.spawn();
    this.worker = worker;
    compiled ??= compile();
    compiled.then(
      (module) => worker.postMessage({ module, method, parameters } satisfies Request),
      (error: Error) => worker === this.worker && this.discard(error),
    );
    this.pending = Promise.withResolvers();
    this.onChange();
    return this.pending.promise as Promise<ReturnType<Methods[Method]>>;
  }

  stop(): void {
    if (this.isBusy) this.discard(new Stopped());
  }

  private spawn(): Worker {
    const worker = new PmlWorker();
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = (): void => {
      if (worker === this.worker) this.discard(new Error("The worker could not be started."));
    };
    return worker;
  }

  private receive(reply: Reply): void {
    if (reply.kind === "printed") this.onPrint(reply.text, reply.time);
    else if (reply.kind === "answer") this.settle()?.resolve(reply.value);
    else if (reply.kind === "refusal") this.settle()?.reject(new Error(reply.message));
    else this.discard(new Error(reply.message));
  }

  private discard(cause: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.settle()?.reject(cause);
  }

  private settle(): PromiseWithResolvers<unknown> | undefined {
    const pending = this.pending;
    this.pending = undefined;
    this.onChange();
    return pending;
  }
}
