// The page in Chromium, judged by its pixels, its title and what it downloads.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { seen, titled } from "./screen.js";
import { dist, games, hugeInstall, launch, native, nativePicture, root, scratch, serve, WEBGPU } from "./support.js";

const DESK = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
/** A canvas has no elements to find, so these are places in the layouts above. */
const PLACES = {
  open: [116, 20],
  openFile: [124, 52],
  export: [1170, 20],
  exportSheet: [1080, 110],
  copyLink: [985, 700],
  phoneSearch: [195, 445],
  phoneItems: [195, 632],
  phoneSecondItem: [195, 602],
};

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

/** Through the browser's own drag and drop, so that a folder arrives as one. */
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

/** Leaves time for a frame, in which a menu opens. */
async function click(page, place, how = "click") {
  await (how === "tap" ? page.touchscreen.tap(...PLACES[place]) : page.mouse.click(...PLACES[place], { delay: 50 }));
  await page.waitForTimeout(1000);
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
  const fromMenu = () => click(page, "open").then(() => click(page, "openFile"));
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
  const sheet = await downloaded(page, () => click(page, "export").then(() => click(page, "exportSheet")));
  assert.match(sheet, /retrocel-castlevania-knight\.zip$/);
  assert.match(fs.readFileSync(sheet, "latin1"), /"image": "retrocel-castlevania-knight\.png"/);
});

test("the lab copies a link that restores the item, the tick and the edits", async (t) => {
  const page = await visit(t, { link: "item=alfred/walker&set=sprite.0.movement.0=0x2B&tick=7&paused=true" });
  await titled(page, "alfred/walker, paused at tick 7");
  await page.keyboard.press("ArrowRight");
  await titled(page, "alfred/walker, paused at tick 8");
  await click(page, "copyLink");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, `${site.address}#v=1&item=alfred/walker&set=sprite.0.movement.0=0x002B&paused=true&tick=8`);
  await page.goto("about:blank");
  await page.goto(link);
  await titled(page, "alfred/walker, paused at tick 8");
});

test("a bad link or file is reported, and its name stays text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await visit(t, { link: `item=${encodeURIComponent(markup)}` });
  await page.waitForFunction(() => document.title === "retrocel" && document.querySelector("#notice").hidden);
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

  await click(page, "phoneItems", "tap");
  await click(page, "phoneSecondItem", "tap");
  await titled(page, "disgaea/fighter, paused at tick 0");
  await click(page, "phoneSearch", "tap");
  await page.waitForFunction(() => document.activeElement.id === "typing");
  await page.keyboard.insertText("harb");
  await page.keyboard.press("Enter");
  await titled(page, "sc2k/harbour, paused at tick 0");
});

test("a browser that cannot run it gets a sentence", async (t) => {
  const page = await visit(t, { before: () => delete window.WebAssembly });
  assert.equal(await page.innerText("#notice"), "This browser cannot run retrocel: it lacks WebAssembly.");
  const scriptless = await visit(t, { device: { ...DESK, javaScriptEnabled: false } });
  assert.match(await scriptless.innerText("#notice"), /needs JavaScript/);
});
