import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const port = process.env.PML_PLAYGROUND_PORT ?? "4517";

function onPath(command: string): string {
  return execSync(`command -v ${command} || echo ${command}`).toString().trim();
}

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: "list",
  use: { baseURL: `http://127.0.0.1:${port}` },
  projects: [
    {
      name: "chromium",
      use: {
        launchOptions: {
          executablePath: process.env.PML_CHROMIUM ?? onPath("chromium"),
          args: ["--disable-gpu", "--disable-quic"],
        },
      },
    },
    {
      name: "firefox",
      grep: /@firefox/,
      use: {
        browserName: "firefox",
        // An ordinary Firefox, through WebDriver BiDi, and not Playwright's own build.
        // Playwright is held at 1.64: 1.66 sends a command that Firefox ESR 153 does not know.
        channel: "moz-firefox",
        launchOptions: { executablePath: process.env.PML_FIREFOX ?? onPath("firefox-esr") },
      },
    },
  ],
  webServer: {
    command: `vite preview --strictPort --port ${port}`,
    url: `http://127.0.0.1:${port}`,
  },
});
