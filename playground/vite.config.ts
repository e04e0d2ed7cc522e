import { defineConfig } from "vite";
import { offline } from "./offline/plugin.ts";

export default defineConfig({
  // The page works from any folder of any static host.
  base: "./",
  plugins: [offline()],
  build: {
    target: "es2024",
    cssTarget: "chrome123",
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { input: ["index.html", "docs.html"] },
  },
  server: { host: "127.0.0.1", fs: { allow: [".", "../docs", "../examples"] } },
  preview: { host: "127.0.0.1" },
});
