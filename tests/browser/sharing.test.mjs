// Links, snippets, saved pages, reports, and the site with no network.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist } from "../../scripts/lib/site.mjs";
import { ecgLens } from "../support/command.mjs";
import { made, pulses, table } from "../support/data.mjs";
import { coursePage, host } from "../support/hosts.mjs";
import { drop, newPage, next, plotNamed, selection, stat, visit } from "../support/page.mjs";

const button = (page, name) => page.getByRole("button", { name, exact: true }).first();

async function snippet(page, label) {
  await page.locator(".panel").getByLabel("What to copy").first().selectOption(label);
  return page.getByRole("textbox", { name: label }).inputValue();
}

async function saveFrom(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path(), "utf8");
}

test("the link and both snippets show the shared state again, as the preview does", async (t) => {
  const page = await visit(t, "?sample=mains&view=filter&start=12&duration=4");
  await next(page, "ecg-result");
  await page.getByLabel("Start from").selectOption("qrs");
  await stat(page, "Order of H(z)", "12");
  await button(page, "Share").click();
  await button(page, "None of the figures").click();
  await page.getByRole("checkbox", { name: "Magnitude response" }).check();
  await page.getByRole("checkbox", { name: "Toolbar" }).uncheck();
  const shows = async (place) => {
    await stat(place, "Order of H(z)", "12");
    assert.deepEqual([await selection(place), await place.locator(".method ecg-lens-plot").count()], [[12, 4], 1]);
  };
  const preview = page.locator(".preview");
  await preview.getByText("12", { exact: true }).first().waitFor();
  assert.equal(await preview.locator(".method ecg-lens-plot, .toolbar").count(), 1);

  const link = await snippet(page, "Link");
  assert.match(link, /[?&]version=1&/);
  const linked = await visit(t, link);
  await shows(linked);
  await shows(await coursePage(t, await snippet(page, "Script snippet")));
  const framed = await coursePage(t, await snippet(page, "Iframe snippet"));
  await shows(await (await framed.locator("iframe").elementHandle()).contentFrame());
});

test("a link of version 1 opens whole", async (t) => {
  const state =
    "version=1&sample=vt+vf&view=periodicity&start=5&duration=4&signal=raw&min-lag=50&show=ecg+numbers&views=periodicity&figures=direct&controls=min-lag&own-files=false";
  const page = await visit(t, `?${state}`);
  assert.match((await next(page, "ecg-result")).file, /^VT/);
  await plotNamed(page, "Direct, by recording").waitFor();
  assert.deepEqual(
    [
      await selection(page),
      await page.locator(".field input[type=number]").inputValue(),
      await page.getByRole("alert").count(),
    ],
    [[5, 4], "50", 0],
  );
});

test("a link never holds the user's recording; a saved page does, without the patient, and works from disk", async (t) => {
  const page = await visit(t, "?view=spectrum&window=hann");
  await drop(page, made("mine.csv", `Name,Jane Roe\n\n${table(pulses(), 250, "</script>II")}`));
  await next(page, "ecg-result");
  await button(page, "Correct").click();
  await button(page, "Normal beat at 2.000 s").press("v");
  await page.getByLabel("Start of the selection").fill("3");
  await page.keyboard.press("Enter");
  await button(page, "Share").click();
  assert.match(await snippet(page, "Link"), /\?version=1&view=spectrum&window=hann$/);
  await page.getByText("never holds your recording").waitFor();

  let text = await saveFrom(page, "Save as a page");
  // A page that is saved from a saved page is as good.
  for (const name of ["first.html", "second.html"]) {
    const saved = await visit(t, pathToFileURL(made(name, text)).href, { offline: true });
    const { file, beats, recording } = await next(saved, "ecg-result");
    assert.deepEqual(
      [file, beats.length, beats[2].class, recording.channels[0].label],
      ["mine.csv", 25, "V", "</script>II"],
    );
    assert.deepEqual(
      [await selection(saved), await saved.getByLabel("Window", { exact: true }).inputValue()],
      [[3, 10], "hann"],
    );
    await button(saved, "Share").click();
    text = await saveFrom(saved, "Save as a page");
  }
});

test("a report holds facts, findings and the picked figures with their settings and notes", async (t) => {
  const page = await visit(t, "?sample=pvc&view=filter&preset=qrs");
  await next(page, "ecg-result");
  const magnitude = plotNamed(page, "Magnitude response");
  await button(magnitude, "Download").click();
  await button(magnitude, "Add to the report").click();
  await button(page, "Frequency").click();
  await button(page, "Report").click();
  const report = page.frameLocator(".document iframe");
  await report.getByRole("textbox").fill("Steep & narrow");
  await page.getByRole("checkbox", { name: "Welch estimate" }).check();
  await report.getByRole("textbox").nth(1).waitFor();
  await report.getByText("Steep & narrow").waitFor();
  const text = await saveFrom(page, "Save as HTML");
  assert.deepEqual(
    [...text.matchAll(/role="img">\s*<title>(.*?)</g)].map((match) => match[1]),
    ["Magnitude response", "Welch estimate"],
  );
  assert.match(text, /360 Hz[\s\S]*20 ventricular beats[\s\S]*Lower edge: 10 Hz[\s\S]*Steep &amp; narrow/);
  await page.locator(".document iframe").evaluate(({ contentWindow }) => {
    contentWindow.print = () => contentWindow.document.body.append("Printed");
  });
  await button(page, "Print or save as PDF").click();
  await report.getByText("Printed").waitFor();
});

test("the command writes the same report, in which a label stays text", async (t) => {
  const file = made("marked.csv", table(pulses(), 250, "<b>II</b>"));
  const { stdout } = ecgLens(
    "report",
    file,
    "--figures",
    "spectrum filter.magnitude",
    "--settings",
    "spectrum.window=hann filter.low=5",
  );
  const page = await visit(t, pathToFileURL(made("report.html", stdout)).href);
  assert.deepEqual(await page.locator("figure > svg > title").allTextContents(), [
    "ECG, <b>II</b>",
    "Spectrum of the selection",
    "Magnitude response",
  ]);
  assert.match(await page.locator("body").innerText(), /<b>II<\/b>[\s\S]*Window: Hann[\s\S]*Lower edge: 5 Hz/);
  assert.equal((await page.pdf()).subarray(0, 5).toString(), "%PDF-");
  assert.match(ecgLens("report", file, "--figures", "filter.poles").stderr, /no figure "poles"/);
});

test("the site can be installed, works offline after one visit, and takes a new release", async (t) => {
  const site = await host(t);
  const page = await newPage(t);
  await page.goto(site.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const protocol = await page.context().newCDPSession(page);
  const { installabilityErrors } = await protocol.send("Page.getInstallabilityErrors");
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
    [],
  );

  const read = (name) => readFileSync(join(dist, name), "utf8");
  site.files["index.html"] = read("index.html").replace("<title>ECG Lens", "<title>Newer");
  site.files["offline.js"] = read("offline.js").replace(/digest:"\w+"/, 'digest:"newer"');
  await page.evaluate(async () => {
    const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve));
    await (await navigator.serviceWorker.ready).update();
    await changed;
  });
  site.stop();
  await page.goto(`${site.url}?sample=sinus`);
  await next(page, "ecg-result");
  assert.deepEqual([await page.title(), await page.evaluate(async () => (await caches.keys()).length)], ["Newer", 1]);
});

test("the site also works from disk", async (t) => {
  const page = await newPage(t);
  await page.goto(`${pathToFileURL(join(dist, "index.html"))}?sample=sinus`);
  assert.ok((await next(page, "ecg-result")).beats.length > 100);
});
