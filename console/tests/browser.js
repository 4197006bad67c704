import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

import { PATIENCE_MS } from "./mission.js";

export async function launchBrowser(t, ...flags) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "these tests need chromium on PATH");
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", ...flags];
  const browser = await chromium.launch({ executablePath, args, timeout: PATIENCE_MS });
  t.after(() => browser.close());
  return browser;
}

/** WebGL forgets a drawing once it is on the screen, unless told otherwise. */
function keepDrawings() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
  };
}

/** In a profile of its own. Its `errors` are those of the browser's log, and `requests` all that it asked for. */
export async function openPage(browser, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  page.errors = [];
  page.requests = [];
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  page.on("pageerror", (error) => page.errors.push(String(error)));
  page.on("request", (request) => page.requests.push(request.url()));
  await page.addInitScript(keepDrawings);
  await page.goto(address);
  return page;
}

/** Waits until an element holds the text. */
export const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

/** Waits until the base has taken the command that `action` sends. */
export async function sends(page, action) {
  const [response] = await Promise.all([page.waitForResponse("**/api/command"), action()]);
  assert.equal(response.status(), 200);
}

export const cardOf = (page, name) => page.getByRole("listitem", { name, exact: true });

export const commandRow = (page, text) =>
  page.getByRole("list", { name: "Commands" }).getByRole("listitem").filter({ hasText: text }).first();

/** Waits until the page has drawn what it had been asked to. */
export const nextFrame = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** Of the marker with this label. */
export async function markerCentre(page, label) {
  await nextFrame(page);
  const { x, y, width, height } = await page.locator(".marker", { hasText: label }).locator(".symbol").boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** A hash of what WebGL has drawn. */
export async function mapPicture(page) {
  await nextFrame(page);
  const picture = await page.locator(".stage > canvas").evaluate((canvas) => canvas.toDataURL());
  return createHash("sha256").update(picture).digest("hex");
}
