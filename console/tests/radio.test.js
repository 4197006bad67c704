import assert from "node:assert/strict";
import { test } from "node:test";

import { cardOf, commandRow, launchBrowser, openPage, press, sends, shows } from "./browser.js";
import { corridor, Mission } from "./mission.js";

// The radio reaches 16 m. The UAV searches one arm of the corridor, and passes the base on its way to the other.
const SCENARIO = corridor(70, { radio: { loss_per_decade_db: 52, fading_db: 1 } });

test("a command to a UAV out of range stays pending, and arrives when contact returns", async (t) => {
  const mission = await Mission.start(t, SCENARIO);
  const page = await openPage(await launchBrowser(t), mission.address);
  const red = cardOf(page, "red");
  await sends(page, () => press(red, "Approve launch"));

  await mission.runUntil(
    "it is out of range",
    (state, uav) => uav.status?.state === "exploring" && state.time_s - uav.last_heard_s > 8,
  );
  await shows(red, /Silent for \d:\d\d.*Was exploring/);
  await shows(page.locator(".marker.silent .label"), /red, \d:\d\d ago/);

  await sends(page, () => press(red, "Stop"));
  const sent = (await mission.get("state")).commands.at(-1);
  const later = await mission.runUntil("some time has passed", (state) => state.time_s > sent.time_s + 5);
  assert.equal(later.commands.at(-1).state, "pending");
  await shows(commandRow(page, "Stop"), "Pending");
  await shows(red, "Pending: Stop");
  const alarm = page.getByRole("alert").filter({ hasText: "red is silent" });
  await alarm.waitFor();

  await mission.runUntil(
    "it obeys",
    (state, uav) => uav.status.state === "stopped" && state.commands.at(-1).state !== "pending",
  );
  await shows(commandRow(page, "Stop"), "Acknowledged");
  await shows(red, /Heard.*Stopped/);
  await shows(alarm, "no longer so");
  await sends(page, () => press(alarm, "Acknowledge"));
  await alarm.waitFor({ state: "detached" });
  assert.deepEqual(page.errors, []);
});
