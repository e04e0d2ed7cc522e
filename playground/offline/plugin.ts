// Builds the service worker, and tells it which files the site has.

import { createHash } from "node:crypto";
import type { Plugin } from "vite";

const FILE_NAME = "service-worker.js";

export function offline(): Plugin {
  return {
    name: "offline",
    apply: "build",
    enforce: "post",
    buildStart(): void {
      this.emitFile({ type: "chunk", id: "offline/service-worker.ts", fileName: FILE_NAME });
    },
    generateBundle(_options, bundle): void {
      const { [FILE_NAME]: worker, ...site } = bundle;
      if (worker?.type !== "chunk") this.error("the service worker was not built");
      const hash = createHash("sha256");
      for (const file of Object.values(site))
        hash.update(file.type === "chunk" ? file.code : file.source);
      const description = { version: hash.digest("hex"), files: Object.keys(site) };
      worker.code = `const SITE = ${JSON.stringify(description)};\n${worker.code}`;
    },
  };
}
