import { request as forward } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { readExamples } from '../../src/app/operation/examples.js';
import { browserProgram, useBrowser } from '../support/browser.js';
import { useDemoDatabase } from '../support/databases.js';
import { parseRdf, useLocalServer } from '../support/rdf.js';
import { describeWith } from '../support/requirements.js';
import { sparql, useSite } from '../support/site.js';

/** Serves the site below /city, as a reverse proxy would. */
const proxy = useLocalServer((request, response) => {
  if (!request.url!.startsWith('/city/')) return void response.writeHead(404).end();
  const { method, headers } = request;
  const onward = forward(site.url + request.url!.slice('/city'.length), { method, headers }, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
  );
  request.pipe(onward.on('error', () => response.destroy()));
});
const settings = { GEOSUMMLY_BASE_URL: '' };
beforeAll(() => void (settings.GEOSUMMLY_BASE_URL = `${proxy.url}/city`));
const site = useSite(useDemoDatabase(), { demo: true, settings });

test.each(readExamples('.rq'))('$name has an answer in the demo city', async ({ query }) => {
  const response = await sparql(site.url, query);
  const text = await response.text();
  expect(response.status, text).toBe(200);
  expect((/^CONSTRUCT/m.test(query) ? parseRdf(text) : JSON.parse(text).results.bindings).length).toBeGreaterThan(0);
});

describeWith(browserProgram, 'in a browser, below a prefix', () => {
  const newPage = useBrowser();

  test('the editor runs an example, then the query of a link', async () => {
    const { page, problems } = await newPage();
    const run = () => page.locator('.tabPanel.active .yasqe_queryButton').click();
    const result = (text: string) => page.locator('.tabPanel.active .yasr td', { hasText: text }).first().waitFor();
    await page.goto(`${proxy.url}/city/sparql`);
    await run();
    await result('Food');
    await page.selectOption('#examples', { index: 5 });
    await run();
    await result('OpenStreetMap');

    await page.goto('about:blank');
    await page.goto(
      `${proxy.url}/city/sparql#query=${encodeURIComponent('SELECT (CONCAT("a+b", " & 100%") AS ?x) {}')}`,
    );
    await run();
    await result('a+b & 100%');
    await page.locator('.tabPanel.active .CodeMirror').click();
    await page.keyboard.type('\nASK { ?s geo:');
    await page.locator('.tabPanel.active .CodeMirror', { hasText: 'http://www.opengis.net/ont/geosparql#' }).waitFor();
    expect(problems).toEqual([]);
  });

  test('links lead from the description to a venue and a term', async () => {
    const { page, problems } = await newPage();
    await page.goto(`${proxy.url}/city/void`);
    for (const path of ['/regions/', '/summaries/', '/clusters/', '/venues/']) {
      await page.locator(`dd a[href*="${path}"]`).first().click();
      await page.waitForURL(`**/city${path}*`);
    }
    expect(await page.locator('a[href^="https://www.openstreetmap.org/"]').count()).toBeGreaterThan(0);
    await page.getByRole('link', { name: 'gs:category' }).click();
    expect(await page.locator(':target').textContent()).toContain("A category of a cluster's label");
    expect(problems).toEqual([]);
  });
});
