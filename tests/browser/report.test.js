// Opens a report in Chromium. MCPTT_DISSECT names the binary, and CHROMIUM the browser if it is not on PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const binary = process.env.MCPTT_DISSECT ?? join(root, "target/debug/mcptt-dissect");
const directory = mkdtempSync(join(tmpdir(), "report-"));
let browser;

before(async () => {
  const onPath = process.env.PATH.split(delimiter).map((place) => join(place, "chromium")).find(existsSync);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath });
});

after(async () => {
  await browser?.close();
  rmSync(directory, { recursive: true });
});

async function open(input, options = {}) {
  const file = join(directory, "report.html");
  execFileSync(binary, ["report", ...input, "-o", file], { cwd: root, stdio: "pipe" });
  const page = await browser.newPage(options);
  const events = [];
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || events.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  return { page, events };
}

const faulty = ["samples/faulty-sender.pcap"];
const lit = async (page) => (await page.locator(".hex .lit").allTextContents()).join(" ");

test("pointing at a field lights up its octets, and at an octet its field", async () => {
  const { page, events } = await open(faulty);
  const granted = page.locator("#m1-2");
  await granted.locator(".tree div", { hasText: "Duration" }).hover();
  assert.equal(await lit(page), "01 02 00 1e");
  const background = (cell) => cell.first().evaluate((element) => getComputedStyle(element).backgroundColor);
  assert.notEqual(await background(granted.locator(".hex .lit")), await background(granted.locator(".hex i")));

  await granted.locator(".hex i").nth(9).hover();
  assert.equal(await lit(page), "4d 43 50 54");
  assert.match(await granted.locator(".tree .lit").textContent(), /Name: MCPT/);

  await page.locator("h1").hover();
  assert.equal(await lit(page), "");
  assert.deepEqual(events, []);
});

test("a frame number in the ladder opens its message", async () => {
  const { page } = await open(faulty);
  assert.equal(await page.locator("#m1-1 .tree").isVisible(), false);
  await page.locator(".ladder a").first().click();
  await page.locator("#m1-1 .tree").waitFor({ state: "visible" });
});

test("the page reads without scripts", async () => {
  const { page } = await open(faulty, { javaScriptEnabled: false });
  assert.match(await page.locator(".verdict").textContent(), /2 errors, 4 warnings/);
  await page.locator("#m1-1 summary").click();
  assert.match(await page.locator("#m1-1 .tree").innerText(), /Floor Priority: 3/);
});

test("markup in a packet stays text", async () => {
  const markup = "sip:</b><img src=x onerror=a()>@";
  const payload = `80cc000b000000074d4350540620${Buffer.from(markup).toString("hex")}0000`;
  const { page, events } = await open(["--hex", payload]);
  assert.ok((await page.locator("summary").textContent()).includes(markup));
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(events, []);
});

const unreached = ["samples/faulty-server.pcap"];

test("the first screen tells who did what wrong and how sure that is", async () => {
  const viewport = { width: 1280, height: 720 };
  const { page } = await open(unreached, { viewport });
  const line = page.locator(".headlines tbody tr").first();
  assert.match(await line.innerText(), /server 192\.0\.2\.1.*speech.*Sure/s);
  const trust = await page.locator(".trust").boundingBox();
  assert.ok(trust.y + trust.height <= viewport.height);
  await line.locator("a").click();
  assert.match(await page.locator(".cause:target").innerText(), /media-not-forwarded/);
});

test("the names of the lanes stay in view while the ladder scrolls", async () => {
  const { page } = await open(faulty, { viewport: { width: 1280, height: 240 } });
  await page.locator(".ladder tbody tr").nth(10).evaluate((row) => row.scrollIntoView());
  assert.ok((await page.locator(".ladder").boundingBox()).y < -100);
  const names = await page.locator(".ladder .parties").boundingBox();
  assert.ok(Math.abs(names.y) < 1, `the names are at ${names.y}`);
});
