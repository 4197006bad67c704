import assert from "node:assert/strict";
import { test } from "node:test";

import { cardOf, commandRow, launchBrowser, nextFrame, openPage, press, sends, shows } from "./browser.js";
import { corridor, Mission } from "./mission.js";

const HOSTILE = `<img src=x onerror="document.title='run'">'&amp;`;

/** Configs refuse such names, but a mission of release 0.1 may have them, and the radio may bring any text. */
function withHostileNames(state) {
  const position = [3, 0, 1];
  const covariance = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  Object.assign(state.uavs[0], { name: HOSTILE });
  state.relays = [{ id: 2, name: HOSTILE, position, last_heard_s: 0 }];
  state.commands = [{ id: 1, time_s: 0, uav: HOSTILE, command: "stop", state: "refused", reason: HOSTILE }];
  state.hypotheses = [
    {
      id: 1,
      class: "rope",
      confidence: 1,
      detections: 4,
      position,
      covariance,
      seen_by: [HOSTILE],
      last_seen_s: 0,
      picture: null,
      verdict: "arbiter",
      note: HOSTILE,
      result: null,
    },
  ];
  state.events = [{ id: 1, time_s: 0, kind: "fault", subject: 1, text: HOSTILE, alarm: true }];
  return state;
}

test("the console of a waiting mission", async (t) => {
  const mission = await Mission.start(t, corridor(12), `${HOSTILE}.yaml`);
  await mission.runUntil("the UAV is heard", (_, uav) => uav.status);
  const browser = await launchBrowser(t);

  await t.test("a command without the token is refused", async () => {
    assert.equal((await mission.post({ command: "approve_launch", uav: "red" })).status, 401);

    const page = await openPage(browser, mission.origin);
    const approveWith = async (token) => {
      await press(page, "Approve launch");
      await page.getByRole("dialog").getByLabel("Token").fill(token);
      await press(page, "Use token");
    };
    await press(page, "Approve launch");
    await press(page.getByRole("dialog", { name: "Enter the token" }), "Cancel");
    await shows(page.getByRole("alert"), "Not sent");
    await approveWith("a-guess-at-the-token");
    await shows(page.getByRole("alert"), /refused.*token/);
    assert.deepEqual((await mission.get("state")).commands, []);

    await sends(page, () => approveWith(mission.token));
    await shows(commandRow(page, "Approve launch"), "Pending");
    await page.close();
  });

  await t.test("a base that keeps its data behind the token asks for it", async () => {
    const page = await openPage(browser, "about:blank");
    // As a base does that listens beyond loopback.
    await page.route("**/api/state", (route) =>
      route.request().headers().authorization === `Bearer ${mission.token}`
        ? route.continue()
        : route.fulfill({ status: 401, json: { error: "no token" } }),
    );
    await page.goto(mission.origin);
    await shows(page.getByRole("heading"), "This base needs its token");
    await press(page, "Enter token");
    await page.getByRole("dialog").getByLabel("Token").fill(mission.address);
    await page.keyboard.press("Enter");
    await cardOf(page, "red").waitFor();
    await page.close();
  });

  await t.test("a map that does not change is not drawn again", async () => {
    const page = await openPage(browser, mission.address);
    await cardOf(page, "red").waitFor();
    await page.evaluate("document.fonts.ready");
    await nextFrame(page);
    await page.evaluate(() => {
      const { clear } = WebGL2RenderingContext.prototype;
      window.drawings = 0;
      WebGL2RenderingContext.prototype.clear = function (mask) {
        ++window.drawings;
        clear.call(this, mask);
      };
    });
    for (let i = 0; i < 3; ++i) await page.waitForResponse("**/api/state");
    assert.equal(await page.evaluate("drawings"), 0);
    await press(page, "Zoom in");
    await nextFrame(page);
    assert.ok((await page.evaluate("drawings")) > 0);
    await page.close();
  });

  await t.test("names stay text", async () => {
    const page = await openPage(browser, mission.address);
    const json = withHostileNames(await mission.get("state"));
    await page.route("**/api/state", (route) => route.fulfill({ json }));
    for (const place of [
      ".brand",
      ".card.uav h3",
      ".card.uav .orders",
      ".log",
      ".card.find",
      ".markers",
      ".alarm",
      ".events",
    ]) {
      await page.locator(place, { hasText: HOSTILE }).first().waitFor({ state: "attached" });
    }
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.title(), "Myotis console");
    assert.ok(!page.url().includes(mission.token));
    assert.deepEqual(page.errors, []);
    await page.close();
  });

  await t.test("a lost connection shows, and holds commands back until it returns", async () => {
    const page = await openPage(browser, mission.address);
    const banner = page.getByRole("alert").filter({ hasText: "No connection to the base" });
    const withdraw = cardOf(page, "red").getByRole("button", { name: "Withdraw launch" });
    await withdraw.waitFor();
    await page.context().setOffline(true);
    await banner.waitFor();
    assert.ok(await withdraw.isDisabled());

    await page.context().setOffline(false);
    await banner.waitFor({ state: "hidden" });
    await sends(page, () => withdraw.click());
    await mission.kill();
    await banner.waitFor();
  });
});
