import { expect, test } from 'vitest';
import { browserProgram, useBrowser } from '../support/browser.js';
import { town } from '../support/cities.js';
import { useAnyDatabase } from '../support/databases.js';
import { commuter, fixesCsv } from '../support/people.js';
import { describeWith } from '../support/requirements.js';
import { scratchFile } from '../support/scratch.js';
import { TOKEN, useSite } from '../support/site.js';

describeWith(browserProgram, 'traces in the explorer', () => {
  const site = useSite(useAnyDatabase());
  const newPage = useBrowser();

  test('are uploaded, drawn over the summary and deleted, and stay out of the URL', async () => {
    await site.store('town', town());
    const { page, problems } = await newPage();
    await page.goto(site.url);
    await page.locator('#map[data-state=idle]').waitFor();
    expect(await page.locator('#side').innerText()).not.toMatch(/trace/i);

    await page.getByRole('button', { name: 'Add data' }).click();
    await page.getByRole('button', { name: 'GPS traces' }).click();
    await page.getByText('Traces are private').waitFor();
    await page.getByLabel('Token').fill(TOKEN);
    await page.getByRole('button', { name: 'Open' }).click();
    const address = page.url();
    await page
      .getByLabel('Files: CSV')
      .setInputFiles(scratchFile('week.csv', fixesCsv({ '<b>Ada</b>': commuter().fixes })));
    await page.getByRole('button', { name: 'Find places' }).click();

    await page.getByRole('heading', { name: '<b>Ada</b> · week.csv' }).waitFor();
    expect(await page.locator('.trace-marker').allInnerTexts()).toEqual(['3', 'Work', 'Home']);
    expect(await page.locator('#panel').innerText()).toMatch(
      /Food · \d+ m from Venue[^]*2024-01-09\s+13\.7\s+8\.0\s+1\.5/,
    );
    await page.locator('#map[data-state=idle]').waitFor();
    await page.locator('#place-1').click();
    await page.locator('#map[data-state=drawing]').waitFor();
    await page.locator('#map[data-state=idle]').waitFor();
    expect(page.url()).toBe(address);

    await page.getByRole('button', { name: 'Districts', exact: true }).click();
    await page.locator('.trace-marker').first().waitFor({ state: 'detached' });
    await page.locator('#map[data-state=idle]').waitFor();
    expect(page.url()).not.toMatch(/45\.016/);

    await page.goBack();
    page.once('dialog', (dialog) => dialog.accept());
    await page.getByRole('button', { name: 'Delete' }).click();
    await page.getByText('None yet.').waitFor();
    expect(await page.locator('.trace-marker').count()).toBe(0);
    expect(problems).toEqual([]);
  });
});
