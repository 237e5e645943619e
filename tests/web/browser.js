// usage: node browser.js CHROMIUM ADDRESS SCENE [FILE]
// Plays one scene on a served page. test_page.py starts the server, and checks the files after.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [executablePath, address, scene, file] = process.argv.slice(2);

const card = (page, op) => page.locator(`.op[data-op="${op}"]`);
const squeezed = (text) => text.replace(/\s+/g, " ");
const textOf = async (page, op) =>
  squeezed(await card(page, op).locator(".definition").innerText());
const settled = (page) => page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
const tab = (page, name) => page.getByRole("tab", { name, exact: true }).click();

// The left edge of a call belongs to no smaller subterm.
async function clickLeftEdge(page, subterm) {
  await subterm.scrollIntoViewIfNeeded();
  const { x, y } = await subterm.evaluate((span) => span.getClientRects()[0].toJSON());
  await page.mouse.click(x + 3, y + 8);
}

// Selects the first subterm with this text, in which ... stands for any.
// For an infix term, that takes an arrow key.
async function point(page, op, text) {
  const exactly = new RegExp(`^${text.replace(/[()[\]?+*]/g, "\\$&").replace("...", "[^]*")}$`);
  const subterm = card(page, op).locator("span[data-path]", { hasText: exactly }).first();
  await clickLeftEdge(page, subterm);
  if (!(await subterm.evaluate((span) => span.matches(".selected")))) {
    await page.locator(".menu > p").waitFor();
    for (const key of ["Escape", "ArrowUp", "Enter"]) {
      await page.keyboard.press(key);
    }
  }
  await page.locator(".menu > p").waitFor();
  await settled(page);
}

async function stepCount(page, count) {
  await page.locator("#saved", { hasText: `${count} step` }).waitFor();
}

async function take(page, label) {
  const count = parseInt((await page.locator("#saved").innerText()) || "0");
  await page
    .locator(".offer .take", { has: page.locator("b", { hasText: label }) })
    .first()
    .click();
  await stepCount(page, count + 1);
}

const scenes = {
  async sort(page) {
    const linearization = [
      ["sort(minlist(l))", /^unfold sort/],
      ["simple?(minlist(l))", /^unfold simple/],
      ["minlist(l)", /^unfold minlist/],
      ["empty?([min(l)])", /= false$/],
      ["false or empty?(rest(minlist(l)))", /^if_false/],
      ["minlist(l)", /^unfold minlist/],
      ["rest([min(l)])", /^rest_put/],
      ["empty?(empty)", /= true$/],
      ["if true...", /^if_true/],
    ];
    for (const [subterm, step] of linearization) {
      await point(page, "sort", subterm);
      await take(page, step);
    }
    assert.match(
      await textOf(page, "sort"),
      /else append\(minlist\(l\), sort\(allbutmin\(l\)\)\)$/,
    );

    await page.getByRole("button", { name: "Remove recursion" }).click();
    await clickLeftEdge(page, card(page, "sort").locator("span.lit").last());
    await take(page, /recursion/);
    await page.keyboard.press("Escape");

    await point(page, "sort1", "allbutmin(l)");
    await take(page, /^unfold allbutmin/);
    await point(page, "sort1", "minlist(l)");
    await take(page, /^unfold minlist/);
    await point(page, "sort1", "min(l)");
    assert.match(await page.locator(".menu").innerText(), /let m = min\(l\) in/);
    if (file) {
      await page.screenshot({ path: file });
    }
    await take(page, /^bind/);
    const derived = await textOf(page, "sort1");
    assert.match(derived, /let m = min\(l\) in sort1\(allbutone\(l, m\)/);

    await page.reload();
    assert.equal(await textOf(page, "sort1"), derived);
    await card(page, "sort1").locator(".definition").focus();
    await page.getByText("Versions of sort1").waitFor();
    await page.getByRole("button", { name: "Go to version 1" }).click();
    await stepCount(page, 14);
    assert.match(await textOf(page, "sort1"), /allbutmin\(l\)/);
    await page.getByRole("button", { name: "Undo" }).click();
    await stepCount(page, 13);
    assert.equal(await textOf(page, "sort1"), derived);
  },

  async keys(page) {
    await card(page, "twice").waitFor();
    for (const key of ["j", "j", "ArrowDown", "ArrowDown", "Enter"]) {
      await page.keyboard.press(key);
    }
    await page.locator(".take:focus").waitFor();
    assert.equal(await page.locator(".selected").innerText(), "double(n)");
    await page.keyboard.press("Enter");
    await stepCount(page, 1);
    assert.equal(await textOf(page, "twice"), "twice(n) = double(n + n)");

    await page.keyboard.press("2");
    await card(page, "twice").locator(".lit").first().waitFor();
    await settled(page);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    await page.locator(".take:focus").waitFor();
    await page.keyboard.press("Enter");
    await stepCount(page, 2);
    assert.equal(await textOf(page, "twice"), "twice(n) = double(double(n))");
    await page
      .getByRole("button", { name: "Undo" })
      .evaluate((undo) => [undo.click(), undo.click()]);
    await page.locator("#undo:disabled").waitFor();
    await page.keyboard.press("r");
    await stepCount(page, 1);

    await page.keyboard.press(":");
    await page.keyboard.type("FOLD, fac, fac, 1\n");
    await page.locator("#notice .diagnostic").waitFor();
  },

  async panels(page) {
    await tab(page, "Props");
    await page.locator(".entry", { hasText: "right" }).locator(".badge.proved").waitFor();
    await page.locator(".entry", { hasText: "wrong" }).getByText("n = 1").waitFor();

    await card(page, "fac").locator(".definition").focus();
    await tab(page, "Explain");
    await page.locator(".on-path > .node.rule").waitFor();
    await tab(page, "C");
    await page.locator(".listing", { hasText: /fac[^]*(while|for) \(/ }).waitFor();
    await tab(page, "Examples");
    await page.locator(".listing", { hasText: /\w/ }).waitFor();
    await tab(page, "Help");
    await page.locator(".listing", { hasText: "USELAW" }).waitFor();

    await tab(page, "Evaluate");
    const term = page.getByLabel("Term", { exact: true });
    await term.fill("spin(0)");
    await term.press("Enter");
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.getByText("interrupted").waitFor();
    await term.fill("fac(5)");
    await term.press("Enter");
    await page.locator(".value", { hasText: "120" }).waitFor();
    await page.locator("#line").fill("UNFOLD twice, double");
    await page.keyboard.press("Enter");
    await page.getByText("Before the spec changed").waitFor();

    await tab(page, "Explain");
    await page.locator("#filter").fill("nothing");
    await page.getByText("no definition to explain").waitFor();
  },

  async edits(page) {
    const spec = readFileSync(file, "utf8");
    await card(page, "double").waitFor();
    writeFileSync(file, spec.replace("n + n", "n + m // <img src=x> <script>alert(1)</script>"));
    assert.equal(await page.locator("#problems mark").innerText(), "m");
    assert.match(await page.locator("#problems").innerText(), /<img src=x> <script>/);
    assert.equal(await page.locator("main img, main script").count(), 0);
    writeFileSync(file, spec.replace("n + n", "2 * n"));
    await card(page, "double").getByText("2 * n").waitFor();
    assert.equal(await page.locator("#problems .error").count(), 0);
  },
};

const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
  const faults = [];
  page.setDefaultTimeout(120000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  await page.goto(address);
  await scenes[scene](page);
  assert.deepEqual(faults, []);
} catch (error) {
  console.error(await browser.contexts()[0].pages()[0].locator("main").innerText());
  throw error;
} finally {
  await browser.close();
}
