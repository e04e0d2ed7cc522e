import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const port = process.env.PML_PLAYGROUND_PORT ?? "4517";
const chromium = process.env.PML_CHROMIUM ?? execSync("command -v chromium").toString().trim();

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    launchOptions: { executablePath: chromium, args: ["--disable-gpu", "--disable-quic"] },
  },
  webServer: {
    command: `vite preview --strictPort --port ${port}`,
    url: `http://127.0.0.1:${port}`,
  },
});
