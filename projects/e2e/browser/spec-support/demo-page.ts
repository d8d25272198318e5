import type { BrowserContext, Locator, Page } from 'playwright-core';
import { FULL_STOCKROOM, SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { eventually } from './eventually';

export const SAMPLE_NAMES = SAMPLE_WIDGETS.map(({ name }) => name);

/** What a page of the full stockroom lists. */
export const namesOnPage = (page: number) =>
  FULL_STOCKROOM.slice((page - 1) * 8, page * 8).map(({ name }) => name);

/** One tab of the demo, used as a person would: by roles and labels. */
export class DemoPage {
  constructor(readonly page: Page) {}

  static async open(profile: BrowserContext, url: string): Promise<DemoPage> {
    const demo = new DemoPage(await profile.newPage());
    await demo.page.goto(url);
    return demo;
  }

  /** Opens the demo and waits until it has fetched the list and each of its widgets. */
  static async openLoaded(profile: BrowserContext, url: string): Promise<DemoPage> {
    const demo = await DemoPage.open(profile, url);
    await demo.sees('From the network');
    await demo.page.waitForLoadState('networkidle');
    return demo;
  }

  region(name: 'Widgets' | 'Details' | 'Queue' | 'Storage'): Locator {
    return this.page.getByRole('region', { name });
  }

  row(name: string): Locator {
    return this.region('Widgets').getByRole('row', { name });
  }

  sees(text: string | RegExp, within: Page | Locator = this.page): Promise<void> {
    return within.getByText(text, { exact: true }).waitFor();
  }

  lists(names: readonly string[]): Promise<void> {
    return eventually<readonly string[]>(
      () => this.region('Widgets').locator('.name').allTextContents(),
      names,
    );
  }

  press(name: string): Promise<void> {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  openWidget(name: string): Promise<void> {
    return this.page.getByRole('link', { name }).click();
  }

  async choosePhoto(file: { name: string; mimeType: string; buffer: Buffer }): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.press('Choose a photo');
    await (await chooser).setFiles(file);
  }

  workOffline(on: boolean): Promise<void> {
    return this.page.getByRole('switch', { name: 'Work offline' }).setChecked(on);
  }

  async fillIn(fields: Record<string, string>): Promise<void> {
    for (const [label, value] of Object.entries(fields)) {
      await this.page.getByRole('dialog').getByLabel(label).fill(value);
    }
  }

  async save(): Promise<void> {
    await this.press('Save');
    await this.page.getByRole('dialog').waitFor({ state: 'hidden' });
  }

  async startAdding(name: string): Promise<void> {
    await this.press('Add widget');
    await this.fillIn({ Name: name, Bin: 'E-01', 'In stock': '5' });
  }

  async add(name: string): Promise<void> {
    await this.startAdding(name);
    await this.save();
  }

  async edit(name: string, fields: Record<string, string>): Promise<void> {
    await this.press(`Edit ${name}`);
    await this.fillIn(fields);
    await this.save();
  }
}
