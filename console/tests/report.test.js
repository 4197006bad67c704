import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { launchBrowser, mapPicture, markerCentre, openPage, press, shows } from "./browser.js";
import { corridor, eventually, runMyotis, scratchFolder, writeScenario } from "./mission.js";

const MAPS = ["DenseMap", "SphereMap", "FacetMap", "LTVMap", "LandMap"];
const HOSTILE = "<img src=x onerror=alert(1)><!--<script>";

const SCENARIO = corridor(16, {
  artifacts: [{ class: "survivor", position: [9, 0, 0] }],
  commands: [{ time_s: 10, uav: "red", command: "plan_to_position", position: [5, 0, 1.5] }],
  duration_s: 70,
  settings: { base: { first_report_s: 5 } },
});

async function openReport(browser, folder) {
  const address = pathToFileURL(join(folder, "report.html")).href;
  const page = await openPage(browser, address, { offline: true });
  await page.locator("#viewer[aria-busy=false]").waitFor();
  assert.deepEqual(page.requests, [address]);
  return page;
}

async function pictureWith(page, name) {
  for (const map of MAPS) await page.getByRole("checkbox", { name: map }).setChecked(map === name);
  await page.locator("#viewer[aria-busy=false]").waitFor();
  return mapPicture(page);
}

test("a report shows its run offline", async (t) => {
  const folder = scratchFolder(t);
  const run = join(folder, "run");
  await runMyotis("simulate", writeScenario(folder, SCENARIO, `${HOSTILE}.yaml`), "--out", run, "--threads", "1");
  const browser = await launchBrowser(t);
  const page = await openReport(browser, run);

  await t.test("names stay text", async () => {
    assert.equal(await page.locator("h1").innerText(), `${HOSTILE}.yaml`);
    assert.equal(await page.locator("img[onerror]").count(), 0);
  });

  await t.test("the run's folder lists what was found", async () => {
    assert.match(
      await readFile(join(run, "artifacts.csv"), "utf8"),
      /^id,class,x,y,z,.*\n\d+,survivor,.*"red",.*,scored\n/,
    );
  });

  await t.test("each of the five maps is a layer", async () => {
    const pictures = [];
    for (const name of ["none", ...MAPS]) pictures.push(await pictureWith(page, name));
    assert.equal(new Set(pictures).size, 1 + MAPS.length);
  });

  await t.test("the timeline scrubs and plays", async () => {
    const time = page.getByLabel("Mission time");
    const reports = page.locator(".marker.find");
    const atEnd = await pictureWith(page, "DenseMap");
    assert.ok((await reports.count()) > 0);

    await time.fill("0");
    const start = await markerCentre(page, /^1red$/);
    assert.equal(await reports.count(), 0);
    assert.notEqual(await mapPicture(page), atEnd);

    await time.fill("20");
    await shows(page.locator(".layer.uav"), /Stopped|Flying to position/);
    assert.ok((await markerCentre(page, /^1red$/)).x > start.x + 20);

    await press(page, "Play");
    await eventually("time passes", async () => Number(await time.inputValue()) > 21);
    await time.press("End");
    assert.equal(await mapPicture(page), atEnd);
  });

  await t.test("the rest stays useful without WebGL", async () => {
    const plain = await openReport(await launchBrowser(t, "--disable-3d-apis"), run);
    await plain.getByText("no WebGL").waitFor();
    await shows(plain.locator(".tiles"), "1 of 1artifacts scored");
    assert.ok((await plain.locator("svg.wide polyline").count()) > 0);
    assert.deepEqual(plain.errors, []);
  });

  await t.test("a replay's report has the viewer too", async () => {
    const [recorded, replayed] = [join(folder, "recorded"), join(folder, "replayed")];
    await runMyotis("simulate", writeScenario(folder, corridor(16, { duration_s: 4 })), "--out", recorded, "--record");
    await runMyotis("replay", join(recorded, "red", "recording.mcap"), "--out", replayed);
    const replay = await openReport(browser, replayed);
    assert.notEqual(await pictureWith(replay, "DenseMap"), await pictureWith(replay, "none"));
    assert.deepEqual(replay.errors, []);
  });

  assert.deepEqual(page.errors, []);
});
