import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';

/** Left alone, Chromium calls its maker's hosts at every start. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

let browser;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: inject('chromium'),
    args: ['--disable-gpu', ...OFFLINE],
  });
});
afterAll(() => browser?.close());

/** The test fails if the page throws, breaks its policy, or asks for anything but the dashboard's own routes. */
export async function open(url, options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (message) => /policy|trusted/i.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => {
    const route = request.url().replace(new URL(url).origin, '');
    if (!/^\/(\?|$|page\.|icon\.svg|api\/)/.test(route)) faults.push(route);
  });
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** The text of the first element that `selector` finds, to be matched until it does. */
export const textOf = (page, selector) => expect.poll(() => page.locator(selector).first().innerText());
