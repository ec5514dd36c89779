// The built site in Chromium. Every page is checked, as it closes, for errors and for requests that left it.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after } from "node:test";
import axe from "axe-core";
import { launchChromium } from "../../scripts/lib/chromium.mjs";
import { serve } from "../../scripts/lib/server.mjs";
import { root } from "../../scripts/lib/shell.mjs";
import { dist } from "../../scripts/lib/site.mjs";

const browser = await launchChromium();
// The root is served, so that the site is tried under a sub-path.
const { server, url } = await serve(root, 0);
export const site = `${url}dist/`;

after(async () => {
  await browser.close();
  server.close();
});

function recordEvents() {
  globalThis.events = [];
  for (const type of ["ecg-result", "ecg-error"]) {
    document.addEventListener(type, ({ detail }) => globalThis.events.push({ type, detail }));
  }
}

/** A blank page, which fails the test on a script error or on a request that `isAllowed` refuses. */
export async function newPage(test, options = {}, isAllowed = (url) => /^(file:|http:\/\/127\.0\.0\.1:)/.test(url)) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  context.on("request", (request) => {
    const isLocal = /^(blob|data):/.test(request.url()) || (isAllowed(request.url()) && request.method() === "GET");
    if (!isLocal) faults.push(`request: ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(recordEvents);
  return page;
}

/** `files` maps names beside the site to what they hold; they and the site's own are the only requests allowed. */
export async function visit(test, address = "", { files = {}, ...options } = {}) {
  const target = new URL(address, site).href;
  const allowed = [
    target,
    ...[...readdirSync(dist, { recursive: true }), ...Object.keys(files)].map((name) => site + name),
  ];
  const page = await newPage(test, { serviceWorkers: "block", ...options }, (url) => allowed.includes(url));
  for (const [name, body] of Object.entries(files)) {
    await page.context().route(site + name, (route) => route.fulfill(body === null ? { status: 404 } : { body }));
  }
  await page.goto(target);
  return page;
}

/** The detail of the next event, which must be of this type. */
export async function next(page, type) {
  const event = await (await page.waitForFunction(() => globalThis.events.shift())).jsonValue();
  assert.equal(event.type, type, JSON.stringify(event.detail).slice(0, 300));
  return event.detail;
}

/** Drags files from disk onto the page, through the browser's own drag and drop. */
export async function drop(page, ...files) {
  const protocol = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await protocol.send("Input.dispatchDragEvent", {
      type,
      x: 200,
      y: 200,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await protocol.detach();
}

/** The x of each pixel of the plot's canvas that has about this colour, as a share of its width. */
export function pixelsOf(plot, rgb) {
  return plot.locator("canvas").evaluate((canvas, rgb) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const found = [];
    for (let at = 0; at < data.length; at += 4) {
      if (rgb.every((value, channel) => Math.abs(data[at + channel] - value) < 14))
        found.push(((at / 4) % canvas.width) / canvas.width);
    }
    return found;
  }, rgb);
}

export async function download(plot, label) {
  await plot.getByRole("button", { name: "Download" }).click();
  const [file] = await Promise.all([
    plot.page().waitForEvent("download"),
    plot.getByRole("button", { name: label }).click(),
  ]);
  return readFileSync(await file.path());
}

export const paper = (page) => page.locator(".lead ecg-lens-plot");

/** The selection's start and length, as its fields show them. */
export function selection(page) {
  return Promise.all(
    ["Start", "Length"].map(async (name) => Number(await page.getByLabel(`${name} of the selection`).inputValue())),
  );
}

export async function dragBy(page, locator, dx) {
  const { x, y, width, height } = await locator.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2, { steps: 4 });
  await page.mouse.up();
}

export const plotNamed = (page, title) =>
  page.locator("ecg-lens-plot").filter({ has: page.getByRole("heading", { name: title, exact: true }) });

/** Waits until the number under `label` is `value`, a text or a pattern. */
export function stat(page, label, value) {
  const entry = page.locator("dl > div").filter({ has: page.getByText(label, { exact: true }) });
  return entry.getByText(value, { exact: true }).first().waitFor();
}

/** Waits until `act` has changed the plot's pixels. */
export async function changes(plot, act) {
  const canvas = await plot.locator("canvas").elementHandle();
  const before = await canvas.evaluate((canvas) => canvas.toDataURL());
  await act();
  await plot.page().waitForFunction(([canvas, before]) => canvas.toDataURL() !== before, [canvas, before]);
}

/** Of WCAG 2.1 AA, as far as axe can tell. */
export async function violations(page) {
  await page.evaluate(axe.source);
  const options = { runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], iframes: false };
  const found = await page.evaluate(async (options) => (await globalThis.axe.run(options)).violations, options);
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}
