// The page in Chromium: from a drop to the result, frames while dragging, long tasks, and memory.

import { launchChromium } from "../lib/chromium.mjs";
import { serve } from "../lib/server.mjs";
import { dist } from "../lib/site.mjs";
import { atMost, atMostTimes, duration, megabytes } from "./rows.mjs";
import { DAY, HALF_HOUR } from "./stage.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{inputMs: number, tasksMs: number[], result?: Promise<number>, onDraw?: (canvas: HTMLCanvasElement) => void, frame?: Promise<number>}} Probe */
/** @typedef {typeof globalThis & {probe: Probe, memory: WebAssembly.Memory}} Probed */

const DROPS = 3;
const FRAMES = 60;
/** Of the frames, this share must be within the target. */
const SHARE_OF_FRAMES = 0.95;
const FRAME_TIMEOUT_MS = 10_000;
const FILES = 50;
/** By then the caches are full. */
const FILES_TO_SETTLE = 10;

/** Runs in the page, before its own scripts. */
function installProbe() {
  /** @type {Probe} */
  const probe = { inputMs: 0, tasksMs: [] };
  Object.assign(globalThis, { probe });
  for (const type of ["drop", "pointermove", "wheel"])
    addEventListener(type, () => Object.assign(probe, { inputMs: performance.now() }), { capture: true });
  new PerformanceObserver((list) => probe.tasksMs.push(...list.getEntries().map((task) => task.duration))).observe({
    type: "longtask",
  });
  const { prototype } = CanvasRenderingContext2D;
  prototype.drawImage = new Proxy(prototype.drawImage, {
    apply(draw, context, args) {
      Reflect.apply(draw, context, args);
      probe.onDraw?.(context.canvas);
    },
  });
  // The worker is made to show its module's memory.
  const keepMemory = `WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, { async apply(...call) {
    const made = await Reflect.apply(...call); self.memory = (made.instance ?? made).exports.memory; return made; } });`;
  globalThis.Blob = new Proxy(Blob, {
    construct: (Plain, [parts, options], target) =>
      Reflect.construct(Plain, [/javascript/.test(options?.type) ? [keepMemory, ...parts] : parts, options], target),
  });
}

/** Milliseconds from dropping a record's files to the result on screen.
 * @param {Page} page
 * @param {string} header */
async function drop(page, header) {
  await page.evaluate(() => {
    const { probe } = /** @type {Probed} */ (globalThis);
    probe.result = new Promise((resolve, reject) => {
      document.addEventListener("ecg-result", () => resolve(performance.now() - probe.inputMs), { once: true });
      document.addEventListener("ecg-error", (event) => reject(new Error(Object(event).detail.message)), {
        once: true,
      });
    });
  });
  const protocol = await page.context().newCDPSession(page);
  const data = { items: [], files: [header, header.replace(/hea$/, "dat")], dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"]))
    await protocol.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  await protocol.detach();
  return Number(await page.evaluate(() => /** @type {Probed} */ (globalThis).probe.result));
}

/** Milliseconds from an input to the new picture in `plot`. Each input follows the last picture.
 * @param {import("playwright-core").Locator} plot
 * @param {(frame: number) => Promise<void>} input */
async function frameMs(plot, input) {
  const canvas = await plot.locator("canvas").elementHandle();
  if (!canvas) throw new Error("A plot has no canvas.");
  const times = [];
  for (let frame = 1; frame <= FRAMES; frame++) {
    await canvas.evaluate((wanted, timeoutMs) => {
      const { probe } = /** @type {Probed} */ (globalThis);
      const before = probe.inputMs;
      probe.frame = new Promise((resolve, reject) => {
        probe.onDraw = (drawn) =>
          drawn === wanted && probe.inputMs > before && resolve(performance.now() - probe.inputMs);
        setTimeout(() => reject(new Error("An input drew nothing.")), timeoutMs);
      });
    }, FRAME_TIMEOUT_MS);
    await input(frame);
    times.push(Number(await plot.page().evaluate(() => /** @type {Probed} */ (globalThis).probe.frame)));
  }
  return times.sort((a, b) => a - b)[Math.ceil(SHARE_OF_FRAMES * FRAMES) - 1] ?? Number.NaN;
}

/** Moves the mouse to the middle of `target`, and returns that place.
 * @param {import("playwright-core").Locator} target */
async function pointAt(target) {
  await target.hover();
  const box = await target.boundingBox();
  if (!box) throw new Error("A plot is not on screen.");
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** @param {Page} page
 * @param {string} length */
async function* gestures(page, length) {
  const { mouse, keyboard } = page;
  const paper = page.locator(".lead ecg-lens-plot");
  const middle = await pointAt(paper.locator(".stage"));
  await mouse.down();
  yield atMost(
    `Page, ${length}: a frame of panning`,
    await frameMs(paper, (frame) => mouse.move(middle.x - 8 * frame, middle.y)),
    16,
  );
  await mouse.up();

  // Out from 10 s to some hours, or nearly all of half an hour, and back.
  const wheel = length === "24 h" ? 70 : 40;
  await keyboard.down("Control");
  yield atMost(
    `Page, ${length}: a frame of zooming`,
    await frameMs(paper, (frame) => mouse.wheel(0, frame <= FRAMES / 2 ? wheel : -wheel)),
    16,
  );
  await keyboard.up("Control");

  await page.evaluate(() => {
    document.querySelector("ecg-lens")?.setAttribute("view", "filter");
    document.querySelector("ecg-lens")?.setAttribute("poles", "0.5,0.5");
  });
  const pole = await pointAt(page.getByRole("button", { name: /^Pole 1\./ }));
  const filtered = page.locator("ecg-lens-plot").filter({ hasText: "The signal, before and after" });
  await mouse.down();
  yield atMost(
    `Page, ${length}: a frame of dragging a pole`,
    await frameMs(filtered, (frame) => mouse.move(pole.x - 4 - 2 * frame, pole.y)),
    16,
  );
  await mouse.up();
}

/** The module's memory in the worker, and the page's heap once its garbage is collected.
 * @param {Page} page */
async function heldBytes(page) {
  const protocol = await page.context().newCDPSession(page);
  await protocol.send("HeapProfiler.collectGarbage");
  const { usedSize } = await protocol.send("Runtime.getHeapUsage");
  const inModule = await page.workers()[0]?.evaluate(() => /** @type {Probed} */ (globalThis).memory.buffer.byteLength);
  return usedSize + Number(inModule);
}

/** @param {import("./stage.mjs").Stage} stage */
export async function* page({ python }) {
  const [browser, { server, url }] = await Promise.all([launchChromium(), serve(dist, 0)]);
  const visit = async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 1500 }, serviceWorkers: "block" });
    await page.addInitScript(installProbe);
    await page.goto(url, { waitUntil: "networkidle" });
    return page;
  };
  try {
    for (const [length, samples, limitMs] of /** @type {const} */ ([
      ["30 min", HALF_HOUR, 250],
      ["24 h", DAY, 4000],
    ])) {
      const header = python("record", "dropped", samples);
      let page = await visit();
      const times = [await drop(page, header)];
      while (times.length < DROPS) {
        await page.close();
        page = await visit();
        times.push(await drop(page, header));
      }
      yield atMost(`Page, ${length}: drop to drawn result`, Math.min(...times), limitMs);
      yield* gestures(page, length);
      const tasksMs = await page.evaluate(() => /** @type {Probed} */ (globalThis).probe.tasksMs);
      // The browser tells only of tasks over 50 ms.
      yield atMost(`Page, ${length}: longest task over 50 ms`, Math.max(0, ...tasksMs), 50, (ms) =>
        ms ? duration(ms) : "none",
      );
      await page.close();
    }

    const page = await visit();
    const header = python("record", "repeated", HALF_HOUR);
    let settled = 0;
    for (let file = 1; file <= FILES; file++) {
      await drop(page, header);
      // The page keeps every recording in its list until it is closed.
      await page.getByRole("button", { name: /^Close repeated/ }).click();
      if (file === FILES_TO_SETTLE) settled = await heldBytes(page);
    }
    const before = { name: `after ${FILES_TO_SETTLE}`, value: settled };
    yield atMostTimes(`Page: memory after ${FILES} files of 30 min`, await heldBytes(page), before, 1.05, megabytes);
  } finally {
    await browser.close();
    server.close();
  }
}
