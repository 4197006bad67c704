import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { cardOf, commandRow, launchBrowser, markerCentre, openPage, press, sends, shows } from "./browser.js";
import { corridor, eventually, Mission } from "./mission.js";

const RESEND_S = 2;
// Whichever way the UAV sets out, it soon sees a survivor. The second UAV stays on the ground.
const SCENARIO = corridor(40, {
  uavs: [
    { name: "red", start: [0, 0.6, 1] },
    { name: "spare", start: [0.5, -1.8, 1] },
  ],
  base: [0, 1.6, 0.5],
  artifacts: [-7, 7].map((x) => ({ class: "survivor", position: [x, 0, 0] })),
  detector: "cnn",
  settings: { walls: { resend_after_s: RESEND_S } },
});
const NOTE = `<b>"awake"</b> & cold; press t`;

/** Counts the notes that the page plays. */
function listen() {
  const { start } = OscillatorNode.prototype;
  window.notes = 0;
  OscillatorNode.prototype.start = function (when) {
    ++window.notes;
    start.call(this, when);
  };
}

/** Of the picture within `scope`, once it has one. */
const pictureWidth = (scope) => scope.locator("canvas").evaluate(({ width }) => width);

test("an operator finds a survivor and hands over", async (t) => {
  const mission = await Mission.start(t, SCENARIO);
  const page = await openPage(await launchBrowser(t), mission.address, { viewport: { width: 1024, height: 768 } });
  await page.evaluate(listen);
  const dialog = page.getByRole("dialog");
  const alarms = page.getByRole("group", { name: "Alarms" });
  let find;

  await t.test("a survivor is reported at once, and announced until acknowledged", async () => {
    await sends(page, () => press(cardOf(page, "red"), "Approve launch"));
    const { reports, events } = await mission.runUntil("a survivor is reported", (state) =>
      state.reports.some((report) => report.class === "survivor"),
    );
    const { hypothesis, time_s } = reports.find((report) => report.class === "survivor");
    const found = events.find(({ kind, subject }) => kind === "find" && subject === hypothesis);
    assert.ok(time_s - found.time_s < 1);
    find = cardOf(page, `Artifact A${hypothesis}`);
    await shows(alarms, "Survivor found");
    await eventually("its call is repeated", () => page.evaluate("notes > 3"));
    assert.match(await page.title(), /Survivor/);

    await eventually("all are acknowledged", async () => {
      const waiting = (await mission.get("state")).events.filter((event) => event.alarm && !event.acknowledged);
      await eventually("the page agrees", async () => (await alarms.getByRole("alert").count()) === waiting.length);
      if (waiting.length > 0) await sends(page, () => press(alarms.getByRole("alert").first(), "Acknowledge"));
      return waiting.length === 0;
    });
    const notes = await page.evaluate("notes");
    for (let i = 0; i < 6; ++i) await page.waitForResponse("**/api/state");
    assert.equal(await page.evaluate("notes"), notes);
    assert.equal(await page.locator(".card.find").first().getByLabel("Class").inputValue(), "survivor");
  });

  await t.test("all stop reaches every UAV, and the log tells of it", async () => {
    await mission.runUntil("a picture has come", (state) => state.hypotheses.every(({ picture }) => picture));
    await sends(page, () => press(page, "All stop"));
    await mission.runUntil("it has stopped", (_, uav) => uav.status.state === "stopped");
    await shows(commandRow(page, "spare"), /Stop.*Acknowledged/);
    await page.getByText("Events", { exact: true }).click();
    await shows(page.getByRole("list", { name: "Events" }), /red: stopped.*red found A\d+: survivor.*red: taking off/);
    await page.getByText("Events", { exact: true }).click();
  });

  await t.test("a picture enlarges, and a sharp one and a camera's view come on request", async () => {
    const arrived = (count) => (state) => state.photos.filter(({ picture }) => picture).length === count;
    await press(find, "Enlarge the picture");
    assert.ok((await pictureWidth(dialog)) <= 72);
    await sends(page, () => press(dialog, "Ask for a sharp picture"));
    await shows(dialog, "Asked red");
    await press(dialog, "Close");
    await mission.runUntil("it has come", arrived(1));
    await find.getByText("Better picture").click();
    await shows(dialog, "Sharp picture from red");
    assert.ok((await pictureWidth(dialog)) > 72);
    await press(dialog, "Close");

    await sends(page, () => press(cardOf(page, "red"), "Camera…"));
    await mission.runUntil("the view has come", arrived(2));
    await shows(dialog, /Camera 1 at \d:\d\d/);
    assert.equal(await pictureWidth(dialog), 384);
    await press(dialog, "Close");
  });

  await t.test("the map has half of a small screen, and measures the corridor", async () => {
    const [stage, tools] = await Promise.all([".stage", ".tools"].map((part) => page.locator(part).boundingBox()));
    assert.ok(stage.width > 512 && tools.x + tools.width < stage.x + stage.width);

    const stoppedS = (await mission.get("state")).time_s;
    await mission.runUntil("all that it has mapped is sent", ({ time_s }) => time_s > stoppedS + RESEND_S + 3);
    await press(page, "Top-down");
    await press(page, "Measure");
    const { base, uavs } = await mission.get("state");
    const [from, to] = [await markerCentre(page, "Base"), await markerCentre(page, "red")];
    const { position } = uavs[0].status;
    for (const { x, y } of [from, to]) await page.mouse.click(x, y);
    const [, length, rise] = /([\d.]+) m, ([\d.]+) m/.exec(await page.locator(".marker.ruler").allTextContents());
    const apart = Math.hypot(position[0] - base.position[0], position[1] - base.position[1]);
    assert.ok(Math.abs(Math.sqrt(length ** 2 - rise ** 2) - apart) < 0.6, `${length} m for ${apart} m`);
    await page.keyboard.press("Escape");
    await page.locator(".marker.ruler").first().waitFor({ state: "detached" });
  });

  await t.test("without a referee, finds are confirmed or rejected and get notes", async () => {
    // As a base does that has no scoring_url.
    await page.route("**/api/state", async (route) =>
      route.fulfill({ json: { ...(await mission.get("state")), referee: false } }),
    );
    await page.reload();
    await sends(page, () => press(find, "Reject"));
    await shows(page.getByRole("group", { name: "Rejected" }), "1");
    await sends(page, () => press(find, "Undo"));
    await sends(page, () => press(find, "Confirm"));
    await shows(find, "Confirmed");
    await find.getByLabel("Note").pressSequentially(NOTE);
    await sends(page, () => page.keyboard.press("Enter"));
    assert.ok((await mission.get("state")).hypotheses.some(({ note, confirmed }) => note === NOTE && confirmed));
    assert.doesNotMatch(await page.locator("body").innerText(), /score|report|arbiter/i);
  });

  await t.test("the briefing has a route, the picture and the note", async () => {
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Briefing")]);
    const briefing = await openPage(page.context().browser(), "about:blank");
    await briefing.setContent(await readFile(await download.path(), "utf8"));
    const person = briefing.locator(".person", { hasText: NOTE });
    await shows(person, /\d m on foot from the entrance.*Confirmed by the operator/);
    assert.ok((await person.locator("img").evaluate(({ naturalWidth }) => naturalWidth)) > 72);
    await briefing.close();
  });

  await t.test("all go home after a confirmation", async () => {
    await press(page, "All home…");
    await sends(page, () => press(dialog, "All home"));
    const { commands } = await mission.runUntil("it has turned", (_, uav) => uav.status.state !== "stopped");
    assert.deepEqual(
      commands.filter(({ command }) => command === "return_home").map(({ uav }) => uav),
      ["red", "spare"],
    );
  });

  await page.unrouteAll({ behavior: "ignoreErrors" });
  assert.deepEqual(page.errors, []);
});
