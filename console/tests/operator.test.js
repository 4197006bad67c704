import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import {
  cardOf,
  commandRow,
  launchBrowser,
  mapPicture,
  markerCentre,
  openPage,
  press,
  sends,
  shows,
} from "./browser.js";
import { corridor, eventually, Mission } from "./mission.js";

const REACH_M = 70;

// Whichever way the UAV sets out, it passes a backpack. The second UAV stays on the ground and keeps the mission open.
const SCENARIO = corridor(REACH_M, {
  uavs: [
    { name: "red", start: [0, 0.6, 1] },
    { name: "spare", start: [0.5, -1.8, 1] },
  ],
  base: [0, 1.6, 0.5],
  artifacts: [-7, 7].map((x) => ({ class: "backpack", position: [x, 0, 0] })),
  settings: { base: { first_report_s: 3000 } },
});

test("an operator runs a mission", async (t) => {
  const mission = await Mission.start(t, SCENARIO);
  const browser = await launchBrowser(t);
  const page = await openPage(browser, mission.address);
  const red = cardOf(page, "red");
  const score = page.getByRole("group", { name: "Score" });

  await t.test("nothing takes off until its launch is approved", async () => {
    await mission.runUntil(
      "the UAV has waited a while",
      (state, uav) => state.time_s > 8 && uav.status?.state === "waiting_for_approval",
    );
    await shows(page.getByRole("heading"), "Approve a launch to begin");
    await sends(page, () => press(red, "Approve launch"));
    await shows(commandRow(page, "Approve launch"), "Pending");

    await mission.runUntil("it explores", (_, uav) => uav.map && Math.abs(uav.status.position[0]) > 10);
    await shows(commandRow(page, "Approve launch"), "Acknowledged");
    await shows(red, /Exploring.*Healthy.*Battery \d+:\d\d.*Return takes/);
    await shows(cardOf(page, "spare"), "Waiting for approval");
    assert.match(await red.locator(".gauge .left").getAttribute("style"), /width: 9\d/);
  });

  await t.test("a place picked on the map turns the UAV round", async () => {
    const x = await eventually("the page shows where the UAV is", async () => {
      const [sent] = (await mission.get("state")).uavs[0].status.position;
      return (await page.getByTitle(`red at ${sent.toFixed(1)},`).count()) > 0 && sent;
    });
    await press(page, "Top-down");
    await press(red, "Explore to…");
    for (let i = 0; i < 4; ++i) await press(page, "Zoom out");

    const [base, uav] = [await markerCentre(page, "Base"), await markerCentre(page, "red")];
    const target = -Math.sign(x) * 50;
    await page.mouse.click(base.x + (target * (uav.x - base.x)) / x, base.y);
    await sends(page, () => page.keyboard.press("Enter"));
    const { position } = (await mission.get("state")).commands.at(-1);
    assert.ok(Math.abs(position[0] - target) < 10 && position[2] > 0 && position[2] < 3.4, `picked ${position}`);

    const after = await mission.runUntil("it has gone there", (_, { status }) => status.position[0] / target > 0.5);
    const farthest = Math.max(...after.uavs[0].trail.map((point) => point[0] * Math.sign(x)));
    assert.ok(farthest < Math.abs(x) + 18, `it turned only at ${farthest} m`);
    await shows(commandRow(page, "Explore to"), "Acknowledged");
    await eventually("its marker has crossed the base's", async () => {
      return ((await markerCentre(page, "red")).x - (await markerCentre(page, "Base")).x) * target > 0;
    });
  });

  await t.test("an area is blocked and freed by keyboard alone", async () => {
    const mark = page.locator(".marker", { hasText: "Block area" });
    for (const [name, marks] of [
      ["Block area…", "attached"],
      ["Unblock…", "detached"],
    ]) {
      await red.getByRole("button", { name }).press("Enter");
      for (const key of "6 0 Tab 0 Tab 1 . 5 Tab 2".split(" ")) await page.keyboard.press(key);
      await sends(page, () => page.keyboard.press("Enter"));
      const { commands } = await mission.runUntil(
        "it has answered",
        (state) => state.commands.at(-1).state === "acknowledged",
      );
      const { position, radius_m, height_m } = commands.at(-1);
      assert.deepEqual([position, radius_m, height_m], [[60, 0, 1.5], 2, 5]);
      await mark.waitFor({ state: marks });
    }
  });

  await t.test("it stops, and lands only after a confirmation", async () => {
    await sends(page, () => press(red, "Stop"));
    await mission.runUntil("it has stopped", (_, uav) => uav.status.state === "stopped");
    await shows(red, "Stopped");

    await press(red, "Land…");
    await press(page.getByRole("dialog", { name: "Land red?" }), "Cancel");
    await press(red, "Land…");
    await sends(page, () => press(page.getByRole("dialog"), "Land"));
    const { commands } = await mission.runUntil("it has landed", (_, uav) => uav.status.state === "finished");
    assert.deepEqual(
      commands.map(({ command }) => command),
      ["approve_launch", "explore_to_position", "block", "unblock", "stop", "land"],
    );
    await shows(red, "Landed");
    const [truth] = (await mission.get("truth")).uavs;
    assert.ok(!truth.crashed && truth.position[2] < 0.3);
  });

  await t.test("a refused command shows with its reason", async () => {
    await mission.command({ command: "resume", uav: "spare" });
    await mission.runUntil("it has answered", (state) => state.commands.at(-1).state !== "pending");
    await shows(commandRow(page, "Resume"), /Refused.*not while waiting for approval/);
  });

  await t.test("a wrong class does not score, and the right one does", async () => {
    const { id } = (await mission.get("state")).hypotheses.find((hypothesis) => hypothesis.class === "backpack");
    const find = cardOf(page, `Artifact A${id}`);
    await shows(find, /\d+% confidence.*Seen by red/);
    await sends(page, () => press(find, "Reject"));
    await shows(find, "Rejected");
    await sends(page, () => press(find, "Leave to the arbiter"));
    await shows(find, "Left to the arbiter");

    await sends(page, () => find.getByLabel("Class").selectOption("vent"));
    await sends(page, () => press(find, "Report"));
    await mission.runUntil("the report is answered", (state) => state.reports[0]?.result === "missed");
    await shows(find, "Did not score");
    await shows(score, "Score 0");

    await sends(page, () => find.getByLabel("Class").selectOption("backpack"));
    await sends(page, () => find.getByRole("button", { name: /^Report/ }).click());
    await mission.runUntil("the second is answered", (state) => state.reports[1]?.result === "scored");
    await shows(score, "Score 1");
    await shows(page.getByRole("group", { name: "Reports left" }), "23");
    await shows(page.getByRole("list", { name: "Reports" }), /Backpack.*by operator.*Scored.*Vent.*Did not score/);

    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "CSV")]);
    assert.match(await readFile(await download.path(), "utf8"), new RegExp(`^${id},backpack,.*,scored$`, "m"));
  });

  await t.test("the map follows its controls, and ground truth is marked", async () => {
    await press(page, "3D");
    await press(page, "Fit");
    const pictures = [await mapPicture(page)];
    await page.keyboard.press("h");
    await page.getByLabel("Highest height").fill("0.5");
    pictures.push(await mapPicture(page));
    await page.keyboard.press("h");
    await page.getByRole("checkbox", { name: "Map" }).uncheck();
    pictures.push(await mapPicture(page));
    assert.equal(new Set(pictures).size, 3);

    assert.ok(!page.requests.some((address) => address.includes("truth")));
    await press(page, "Ground truth");
    await page.getByText("the base does not know").waitFor();
    await page.locator(".marker", { hasText: "True backpack" }).first().waitFor({ state: "attached" });
  });

  await t.test("the simulation's controls work", async () => {
    await sends(page, () => page.getByLabel("Speed").selectOption("2"));
    await sends(page, () => press(page, "Continue"));
    await shows(page.getByRole("status"), "Live");
    assert.deepEqual((await mission.get("state")).simulation, { paused: false, speed: 2 });
    await sends(page, () => page.keyboard.press("p"));
    await shows(page.getByRole("status"), "Paused");
  });

  await t.test("a reload and a second browser show the same", async () => {
    const second = await openPage(await launchBrowser(t), mission.address);
    const textOf = async (of) => (await of.locator(".panel, .figures").allInnerTexts()).join("\n");
    await eventually("both agree", async () => (await textOf(second)) === (await textOf(page)));
    const before = await textOf(page);
    assert.match(before, /Landed[^]*Explore to[^]*Scored/);

    await page.reload();
    await eventually("the reload agrees", async () => (await textOf(page)) === before);
    await sends(page, () => press(cardOf(page, "spare"), "Approve launch"));
    await shows(commandRow(second, "Approve launch"), /Pending.*spare/);
    assert.deepEqual(second.errors, []);
  });

  assert.deepEqual(page.errors, []);
  assert.deepEqual(
    page.requests.filter((address) => !address.startsWith(mission.origin)),
    [],
  );
});
