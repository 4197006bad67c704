// A real `myotis simulate --serve`, whose clock the tests hold: it runs only while they wait for something.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const MYOTIS = process.env.MYOTIS ?? fileURLToPath(new URL("../../build/bin/myotis", import.meta.url));

/** Only a failing test waits this long. */
export const PATIENCE_MS = 300_000;

export const runMyotis = (...words) => promisify(execFile)(MYOTIS, words);

export function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "myotis-console-"));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A corridor from x = -reach to reach with the start in its middle. Buttresses give the LiDAR a hold along it. */
export function corridor(reach, more = {}) {
  const box = (min, max) => ({ min, max });
  const boxes = [
    box([-reach, -3, -1], [reach, 3, 0]),
    box([-reach, -3, 3.4], [reach, 3, 4]),
    box([-reach, -3, 0], [reach, -2.4, 3.4]),
    box([-reach, 2.4, 0], [reach, 3, 3.4]),
    box([-reach - 1, -3, -1], [-reach, 3, 4]),
    box([reach, -3, -1], [reach + 1, 3, 4]),
  ];
  for (let x = 4 - reach, side = 1; x < reach - 2; x += 7, side = -side) {
    boxes.push(box([x, side > 0 ? 1.8 : -2.4, 0], [x + 0.8, side > 0 ? 2.4 : -1.8, 3.4]));
  }
  return {
    world: { boxes },
    uavs: [{ name: "red", start: [0, 0, 1] }],
    base: [0, 1.2, 0.5],
    detector: "modelled",
    ...more,
  };
}

/** JSON is YAML. */
export function writeScenario(folder, scenario, name = "corridor.yaml") {
  writeFileSync(join(folder, name), JSON.stringify(scenario));
  return join(folder, name);
}

export async function eventually(what, check) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    const result = await check();
    if (result) return result;
  }
  assert.fail(`gave up waiting until ${what}`);
}

export class Mission {
  static async start(t, scenario, name) {
    const mission = new Mission();
    t.after(() => mission.kill());
    const folder = scratchFolder(t);
    const file = writeScenario(folder, scenario, name);
    const words = [
      "simulate",
      file,
      "--out",
      join(folder, "run"),
      "--serve",
      "127.0.0.1:0",
      "--await-approval",
      "--stay",
      "--threads",
      "1",
    ];
    mission.process = spawn(MYOTIS, words, { stdio: ["ignore", "pipe", "inherit"] });
    mission.exit = once(mission.process, "exit");
    for await (const line of createInterface(mission.process.stdout)) {
      const found = /^Console: ((.*)\/#token=(.*))$/.exec(line);
      if (!found) continue;
      [, mission.address, mission.origin, mission.token] = found;
      await mission.command({ command: "pause", paused: true });
      await mission.command({ command: "speed", speed: 5 });
      return mission;
    }
    assert.fail("myotis ended without serving a console");
  }

  async kill() {
    this.process?.kill("SIGKILL");
    await this.exit;
  }

  async get(route) {
    return (await fetch(`${this.origin}/api/${route}`, { headers: { Connection: "close" } })).json();
  }

  post(command, headers) {
    const all = { "Content-Type": "application/json", Connection: "close", ...headers };
    return fetch(`${this.origin}/api/command`, { method: "POST", headers: all, body: JSON.stringify(command) });
  }

  async command(command) {
    const response = await this.post(command, { Authorization: `Bearer ${this.token}` });
    assert.equal(response.status, 200, await response.text());
  }

  /** Gives the state that passes `check(state, firstUav)`, and leaves the mission paused. */
  async runUntil(what, check) {
    await this.command({ command: "pause", paused: false });
    const state = await eventually(what, async () => {
      const now = await this.get("state");
      if (check(now, now.uavs[0])) return now;
      assert.ok(!now.ended, `the mission ended before ${what}`);
    });
    await this.command({ command: "pause", paused: true });
    return state;
  }
}
