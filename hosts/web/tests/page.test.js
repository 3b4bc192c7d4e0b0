// Tests the page in Chromium, by its pixels, its title and what it downloads.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { seen, titled } from "./screen.js";
import { dist, games, hugeInstall, launch, native, nativePicture, root, scratch, serve, WEBGPU } from "./support.js";

const DESK = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

const site = await serve(path.join(dist, "web"));
const browsers = {
  webgpu: await launch(WEBGPU),
  webgl: await launch(),
  cpu: await launch(["--disable-webgl", "--disable-3d-apis", "--disable-gpu", "--disable-software-rasterizer"]),
};
after(() => Promise.all(Object.values(browsers).map((browser) => browser.close())));

const onStage = (...words) => nativePicture(...words, "--background", "2B303E");
const FIGHTER = path.join(root, "demo/disgaea/ANM00.DAT");

async function visit(t, { renderer = "webgl", device = DESK, link = "", before } = {}) {
  const context = await browsers[renderer].newContext({
    ...device,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const [page, errors] = [await context.newPage(), []];
  page.on("pageerror", (error) => errors.push(error));
  t.after(async () => {
    if (process.env.SHOTS) await page.screenshot({ path: path.join(process.env.SHOTS, `${t.name.slice(0, 40)}.png`) });
    await context.close();
    assert.deepEqual(errors, []);
  });
  if (before) await page.addInitScript(before);
  await page.goto(site.address + (link && `#v=1&${link}`));
  return page;
}

/** Drops files through the browser's own drag and drop, so that a folder arrives as a folder. */
async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 600,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

/** The page mirrors each control as an element with its label. */
async function middleOf(page, label) {
  const control = page.getByLabel(label, { exact: true });
  // A menu is laid out once before it is put in its place.
  await control.waitFor();
  await page.waitForTimeout(300);
  const { x, y, width, height } = await control.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function click(page, label, how = "click") {
  await (how === "tap" ? page.touchscreen : page.mouse)[how](...(await middleOf(page, label)));
}

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  const file = path.join(scratch, download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

for (const renderer of Object.keys(browsers)) {
  test(`${renderer} draws the demo and a dropped game as the command does`, async (t) => {
    const page = await visit(t, { renderer });
    await titled(page, "castlevania/knight");
    const requests = site.requests.length;
    await page.evaluate(() => location.assign("#v=1&item=castlevania/golem&tick=20&paused=true"));
    await seen(page, onStage("--item", "castlevania/golem", "--tick", 20));

    await page.evaluate(() => location.assign("#v=1&game=Disgaea+PC&item=sprite/1&anim=2&tick=9&paused=true"));
    await drop(page, FIGHTER);
    await seen(page, onStage(FIGHTER, "--item", "sprite/1", "--anim", 2, "--tick", 9), { tolerance: 1 });
    assert.equal(await page.getAttribute("canvas", "data-renderer"), renderer);
    assert.deepEqual(site.requests.slice(requests), []);
  });
}

test("when WebGL is lost, the CPU goes on with the same picture", async (t) => {
  const page = await visit(t);
  await titled(page, "castlevania/knight");
  await page.evaluate(() => location.assign("#v=1&item=castlevania/golem&paused=true"));
  await titled(page, "castlevania/golem, paused at tick 0");
  await page.workers()[0].evaluate(() => {
    WebGL2RenderingContext.prototype.viewport = function () {
      this.getExtension("WEBGL_lose_context")?.loseContext();
    };
  });
  await page.mouse.move(100, 100);
  await page.waitForSelector("canvas[data-renderer=cpu]");
  await seen(page, onStage("--item", "castlevania/golem"));
});

test("once loaded, neither the page nor its worker can make a request", async (t) => {
  const page = await visit(t);
  await titled(page, "castlevania/knight");
  const requests = site.requests.length;
  const reaches = (address) =>
    fetch(address).then(
      () => true,
      () => false,
    );
  for (const scope of [page, ...page.workers()]) assert.equal(await scope.evaluate(reaches, site.address), false);
  assert.equal(page.workers().length, 1);
  assert.deepEqual(site.requests.slice(requests), []);
});

test("a huge folder opens when dropped, and never holds up the page", async (t) => {
  const page = await visit(t, { link: "game=Disgaea+PC&item=sprite/1&anim=0&paused=true" });
  await titled(page, "castlevania/knight");
  await page.evaluate(() => {
    window.longTasks = [];
    const note = (list) => window.longTasks.push(...list.getEntries().map((task) => task.duration));
    new PerformanceObserver(note).observe({ type: "longtask" });
  });
  await drop(page, hugeInstall());
  await titled(page, "sprite/1, paused at tick 0");
  assert(Math.max(0, ...(await page.evaluate(() => window.longTasks))) < 500);
  await seen(page, onStage(hugeInstall(), "--item", "sprite/1", "--anim", 0), { tolerance: 2 });
});

test("an archive, a folder and several files open when chosen", async (t) => {
  const page = await visit(t);
  const folder = path.join(games, "alfred");
  const together = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const fromMenu = () => click(page, "Open").then(() => click(page, "File…"));
  for (const [tick, ask, files] of [
    [1, fromMenu, `${folder}.zip`],
    [2, () => page.keyboard.press("Control+d"), folder],
    [3, () => page.keyboard.press("Control+o"), together],
  ]) {
    await page.goto("about:blank");
    await page.goto(`${site.address}#v=1&game=Alfred+Pelrock&item=talk/2/0&tick=${tick}&paused=true`);
    await titled(page, "castlevania/knight");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), ask()]);
    await chooser.setFiles(files);
    await titled(page, `talk/2/0, paused at tick ${tick}`);
  }
});

test("exports download as the command writes them, and a sheet as one zip", async (t) => {
  const page = await visit(t);
  await titled(page, "castlevania/knight");
  const animation = await downloaded(page, () => page.keyboard.press("Control+e"));
  const expected = native("export", "--item", "castlevania/knight", "--format", "apng", "-o", "-");
  assert.deepEqual(PNG.sync.read(fs.readFileSync(animation)).data, PNG.sync.read(expected).data);
  const sheet = await downloaded(page, () => click(page, "Export").then(() => click(page, "All in one: Sheet")));
  assert.match(sheet, /retrocel-castlevania-knight\.zip$/);
  assert.match(fs.readFileSync(sheet, "latin1"), /"image": "retrocel-castlevania-knight\.png"/);
});

test("the lab copies a link that restores the item, the tick and the edits", async (t) => {
  const page = await visit(t, { link: "item=alfred/walker&set=sprite.0.movement.0=0x2B&tick=7&paused=true" });
  await titled(page, "alfred/walker, paused at tick 7");
  await page.keyboard.press("ArrowRight");
  await titled(page, "alfred/walker, paused at tick 8");
  await click(page, "Copy link");
  await page.getByText("Copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, `${site.address}#v=1&item=alfred/walker&set=sprite.0.movement.0=0x002B&paused=true&tick=8`);
  await page.goto("about:blank");
  await page.goto(link);
  await titled(page, "alfred/walker, paused at tick 8");
});

test("a bad link or file is reported, and its name stays text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await visit(t, { link: `item=${encodeURIComponent(markup)}` });
  await titled(page, "castlevania/knight, error");
  await page.evaluate(() => location.assign("#v=1&item=sc2k/fire"));
  await titled(page, "sc2k/fire");
  const junk = path.join(scratch, `${markup}悪魔城.nds`);
  fs.writeFileSync(junk, "no game");
  await drop(page, junk);
  await titled(page, "sc2k/fire, error");
  assert.equal(await page.locator("img").count(), 0);
});

test("a phone taps, pinches and types", async (t) => {
  const page = await visit(t, { device: PHONE, link: "item=castlevania/knight&paused=true" });
  const knight = onStage("--item", "castlevania/knight");
  const { zoom } = await seen(page, knight);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap) => [-gap, gap].map((x, id) => ({ x: 195 + x, y: 340, id }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(150) });
  for (const gap of [140, 120, 100, 80, 60]) {
    await page.waitForTimeout(300);
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(gap) });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await seen(page, knight, { fits: (place) => place.zoom < zoom && place.zoom > 1 });

  await click(page, "Items", "tap");
  await click(page, "Fighter", "tap");
  await titled(page, "disgaea/fighter, paused at tick 0");
  await click(page, "Search", "tap");
  assert.equal(await page.evaluate(() => document.activeElement.id), "typing");
  await page.waitForTimeout(500);
  // What an input method is still composing already filters the list.
  await session.send("Input.imeSetComposition", { text: "harb", selectionStart: 4, selectionEnd: 4 });
  await page.getByLabel("Fighter", { exact: true }).waitFor({ state: "detached" });
  await page.keyboard.insertText("harbo");
  await page.keyboard.press("Enter");
  await titled(page, "sc2k/harbour, paused at tick 0");
});

test("the address follows the stage, so Back and reloading lose nothing", async (t) => {
  const page = await visit(t);
  await titled(page, "castlevania/knight");
  await click(page, "Courtyard");
  await page.waitForURL(/#v=1&item=alfred\/room&tick=0$/);
  await click(page, "Tick");
  await page.keyboard.type("12\n");
  // This is how a screen reader clicks.
  await page.getByLabel("Bit 2: X amount 4").dispatchEvent("click");
  await page.waitForURL(/item=alfred\/room&set=sprite.0.movement.0=0x001F&paused=true&tick=12$/);
  await page.goBack();
  await titled(page, "castlevania/knight");
  await page.goForward();
  await page.reload();
  await titled(page, "alfred/room, paused at tick 12");
  await page.getByLabel("Sprite 0, edited").waitFor();
});

test("the page grows with the browser's zoom, and a lost Ctrl does not stop the wheel", async (t) => {
  const page = await visit(t, { link: "item=castlevania/knight&paused=true" });
  await titled(page, "castlevania/knight, paused at tick 0");
  await page.keyboard.press("x");
  await page.evaluate(() => dispatchEvent(new KeyboardEvent("keydown", { key: "Control", ctrlKey: true })));
  await page.mouse.move(...(await middleOf(page, "Knight")));
  await page.mouse.wheel(0, 600);
  await page.getByLabel("Axe", { exact: true }).waitFor();

  // As with Ctrl and +, the device's pixels stay the same.
  const session = await page.context().newCDPSession(page);
  const zoomed = { width: 1024, height: 640, deviceScaleFactor: 1.25, mobile: false };
  await session.send("Emulation.setDeviceMetricsOverride", zoomed);
  await click(page, "Details");
  // The details move the stage's buttons, so their old positions must not be read.
  await page.getByLabel("Sheets", { exact: true }).waitFor();
  await click(page, "Next tick");
  await titled(page, "castlevania/knight, paused at tick 1");
});

test("a browser that cannot run it gets a sentence", async (t) => {
  const page = await visit(t, { before: () => delete window.WebAssembly });
  assert.equal(await page.innerText("#notice"), "This browser cannot run retrocel: it lacks WebAssembly.");
  const scriptless = await visit(t, { device: { ...DESK, javaScriptEnabled: false } });
  assert.match(await scriptless.innerText("#notice"), /needs JavaScript/);
});
