import { defineConfig } from "vite";

export default defineConfig({
  // The page works from any folder of any static host.
  base: "./",
  worker: { format: "es" },
  build: { target: "es2024", cssTarget: "chrome123", chunkSizeWarningLimit: 1000 },
  server: { host: "127.0.0.1", fs: { allow: [".", "../docs", "../examples"] } },
  preview: { host: "127.0.0.1" },
});
