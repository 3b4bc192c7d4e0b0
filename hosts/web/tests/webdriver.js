// Debian's Firefox and WebKit, each through its own standard protocol, behind the few calls that the tests need.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { scratch } from "./support.js";

export async function until(what, look) {
  for (const deadline = Date.now() + 60_000; ; await sleep(100)) {
    const found = await look().catch(() => undefined);
    if (found) return found;
    assert(Date.now() < deadline, `gave up waiting for ${what}`);
  }
}

async function freePort() {
  const server = createServer();
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Starts a program in an X server of its own, and in a process group that ends with the test. */
function start(t, words, variables = {}) {
  const env = { ...process.env, HOME: scratch, ...variables };
  const xvfb = ["--auto-servernum", "--server-args=-screen 0 1400x1000x24"];
  const child = spawn("xvfb-run", [...xvfb, ...words], { env, detached: true, stdio: "ignore" });
  t.after(() => process.kill(-child.pid));
}

/** Drives Firefox through WebDriver BiDi. */
export async function firefox(t) {
  const [port, profile] = [await freePort(), fs.mkdtempSync(path.join(scratch, "firefox-"))];
  fs.writeFileSync(path.join(profile, "user.js"), 'user_pref("dom.events.testing.asyncClipboard", true);\n');
  start(t, [
    "firefox-esr",
    "--profile",
    profile,
    "--remote-debugging-port",
    `${port}`,
    "--width",
    "1280",
    "--height",
    "900",
  ]);
  const socket = await until("Firefox", () => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/session`);
    return new Promise((give, fail) => socket.on("open", () => give(socket)).on("error", fail));
  });
  const waiting = [];
  socket.on("message", (text) => {
    const answer = JSON.parse(text);
    waiting[answer.id]?.(answer);
  });
  const call = async (method, params) => {
    const answer = await new Promise((give) =>
      socket.send(JSON.stringify({ id: waiting.push(give) - 1, method, params })),
    );
    assert.equal(answer.type, "success", answer.message);
    return answer.result;
  };
  await call("session.new", { capabilities: {} });
  const { context } = await call("browsingContext.create", { type: "tab" });
  return {
    goto: (url) => call("browsingContext.navigate", { context, url, wait: "complete" }),
    evaluate: async (code) => {
      const expression = `Promise.resolve(${code}).then((value) => JSON.stringify(value ?? null))`;
      return JSON.parse(
        (await call("script.evaluate", { expression, target: { context }, awaitPromise: true })).result.value,
      );
    },
    perform: (actions) => call("input.performActions", { context, actions }),
    screenshot: async () => Buffer.from((await call("browsingContext.captureScreenshot", { context })).data, "base64"),
  };
}

/** Drives WebKit through classic WebDriver. Its compositing is off, because the screen has no GPU. */
export async function webkit(t) {
  const port = await freePort();
  const variables = { WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1" };
  start(t, ["WebKitWebDriver", `--port=${port}`], variables);
  const request = async (route, body) => {
    const response = await fetch(
      `http://127.0.0.1:${port}${route}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    const { value } = await response.json();
    assert(response.ok, value?.message);
    return value;
  };
  await until("WebKit", () => request("/status"));
  const { sessionId } = await request("/session", { capabilities: {} });
  const call = (route, body) => request(`/session/${sessionId}/${route}`, body);
  return {
    goto: (url) => call("url", { url }),
    evaluate: (code) => call("execute/sync", { script: `return ${code}`, args: [] }),
    perform: (actions) => call("actions", { actions }),
    screenshot: async () => Buffer.from(await call("screenshot"), "base64"),
  };
}
