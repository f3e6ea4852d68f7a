import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { program } from './requirements.js';

export const browserProgram = program('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');

/** Headless Chromium for the enclosing suite. It can reach this machine only. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: browserProgram.path,
      args: [
        '--disable-quic',
        // Only the map is drawn by the emulated GPU, which is slow.
        '--use-angle=swiftshader-webgl',
        '--disable-gpu-compositing',
        '--enable-unsafe-swiftshader',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    });
  });
  afterAll(() => browser?.close());

  /** `problems` collects console errors, uncaught exceptions and requests to other hosts. */
  return async function newPage(options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    page.setDefaultTimeout(60_000);
    onTestFinished(() => page.close());
    const problems: string[] = [];
    page.on(
      'console',
      (message) => message.type() === 'error' && problems.push(`${message.text()} ${message.location().url}`),
    );
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on(
      'request',
      (request) => /^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && problems.push(`requested ${request.url()}`),
    );
    return { page, problems };
  };
}
