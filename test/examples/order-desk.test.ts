import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { createOrderDesk } from '../../examples/order-desk/app.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { PNG } from '../support/outcome.js';
import { sendJson } from '../support/servers.js';

let app, url;

beforeAll(async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2027-01-15T12:00Z'), shouldAdvanceTime: true });
  app = await createOrderDesk();
  await app.listen(0, '127.0.0.1');
  url = await app.getUrl();
});
afterAll(async () => {
  await app.close();
  vi.useRealTimers();
});

describe.skipIf(!chromiumPath)('in a browser', () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser.close());

  it('shows a refused form again, saves the mended one, and edits it', async () => {
    const page = await browser.newPage({ viewport: { width: 900, height: 860 } });
    const control = (name) => page.locator(`[name="${name}"]`);
    const fill = async (values) => {
      for (const [name, value] of Object.entries(values)) await control(name).fill(value);
    };
    const save = () => Promise.all([page.waitForEvent('load'), page.getByText('Save order').click()]);
    const errors = () =>
      page.$$eval('[aria-invalid=true]', (controls) =>
        controls.map((it) => [it.name, document.getElementById(it.getAttribute('aria-describedby')).textContent]),
      );
    const markup = '"><b>Ring twice</b>';

    await page.goto(`${url}/orders/new`);
    await fill({ new_name: 'Corner Kitchen', new_email: 'orders@harbour.example', note: markup });
    await fill({ delivery_day: '30', delivery_month: '2', delivery_year: '2027', 'lines[0].quantity': '3' });
    await control('lines[0].product').selectOption('TEA-1');
    await control('lines[1].product').selectOption('CUP-6');
    await control('gift').check();
    await control('attachment').setInputFiles({
      name: 'order.png',
      mimeType: 'image/png',
      buffer: Buffer.from('<html>'),
    });
    await save();

    expect(await errors()).toEqual([
      ['new_email', 'Email belongs to a customer already. Choose that one from the list.'],
      ['delivery_day', 'Delivery date must be a date that exists.'],
      ['lines[1].quantity', 'Quantity is required.'],
      ['attachment', 'Purchase order must be a file of type PDF, PNG, JPEG.'],
    ]);
    expect(await control('note').inputValue()).toBe(markup);
    expect(await control('lines[1].product').inputValue()).toBe('CUP-6');
    expect(await control('gift').isChecked()).toBe(true);
    expect(await page.locator('b').count()).toBe(0);

    await fill({ new_email: 'Chef@Corner.example', delivery_day: '28', 'lines[1].quantity': '2' });
    await control('attachment').setInputFiles({ name: 'order.png', mimeType: 'image/png', buffer: PNG });
    await save();
    const row = page.locator('tbody tr').first();
    for (const text of [
      'chef@corner.example',
      '2027-02-28',
      '3 × Assam',
      '2 × Stoneware',
      'Gift wrap',
      markup,
      'order.png',
    ]) {
      expect(await row.innerText()).toContain(text);
    }

    await row.getByText('Edit').click();
    await page.waitForURL(/edit$/);
    expect(await control('customer').locator(':checked').innerText()).toBe('Corner Kitchen');
    expect(await control('delivery_day').inputValue()).toBe('28');
    await fill({ 'lines[0].quantity': '5' });
    await control('gift').uncheck();
    await save();
    expect(await row.innerText()).toMatch(/5 × Assam[^]*order\.png/);
    expect(await row.innerText()).not.toContain('Gift wrap');
  });

  /** Sends a new order with these texts and a good file, and gives the page that answers. */
  async function sendOrder(texts, pageOptions?, customer = '') {
    const page = await browser.newPage(pageOptions);
    const control = (name) => page.locator(`[name="${name}"]`);
    await page.goto(`${url}/orders/new`);
    const order = {
      delivery_day: '26',
      delivery_month: '2',
      delivery_year: '2027',
      'lines[0].quantity': '3',
      ...texts,
    };
    for (const [name, text] of Object.entries(order)) await control(name).fill(text);
    await control('customer').selectOption(customer);
    await control('lines[0].product').selectOption('TEA-1');
    await control('attachment').setInputFiles({ name: 'order.png', mimeType: 'image/png', buffer: PNG });
    await Promise.all([page.waitForEvent('load'), page.locator('button').click()]);
    return page;
  }
  const errorsOn = (page) => page.locator('.error').allInnerTexts();
  const faulty = { new_name: 'Corner Kitchen', new_email: 'orders@harbour.example', delivery_day: '30' };

  it('says that a good file has to be chosen again', async () => {
    const page = await sendOrder({ ...faulty, note: 'Please ring twice' }, { viewport: { width: 900, height: 800 } });
    expect(await page.locator('.notice').innerText()).toMatch(/choose it again: order\.png$/);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  });

  it.each(['new_name', 'new_email'])('refuses a chosen customer beside a typed %s', async (name) => {
    const page = await sendOrder({ [name]: 'a@example.org' }, {}, '1');
    expect(await errorsOn(page)).toEqual(['Choose a customer or enter a new one, not both.']);
  });

  it("answers in the browser's language", async () => {
    const page = await sendOrder({ ...faulty, delivery_day: '3', delivery_month: '1' }, { locale: 'de-AT' });
    expect(await page.locator('html').getAttribute('lang')).toBe('de');
    expect(await page.locator('label').allInnerTexts()).toEqual(expect.arrayContaining(['Kunde', 'Monat', 'Menge']));
    expect(await errorsOn(page)).toEqual([
      'E-Mail gehört schon zu einem Kunden. Wählen Sie ihn aus der Liste.',
      'Lieferdatum darf nicht in der Vergangenheit liegen.',
    ]);
  });

  it('fits a phone', async () => {
    const phone = { locale: 'fr', viewport: { width: 375, height: 700 } };
    const form = await sendOrder(faulty, phone);
    const list = await sendOrder({ note: 'x'.repeat(200) }, phone, '1');
    expect(await list.locator('tbody tr').count()).toBeGreaterThan(0);
    for (const page of [form, list]) expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });

  it('lets the browser refuse what the server would', async () => {
    const page = await browser.newPage();
    await page.goto(`${url}/orders/new`);
    const quantity = page.locator('[name="lines[0].quantity"]');
    await quantity.fill('1000');
    expect(await quantity.evaluate((input) => input.validity.rangeOverflow)).toBe(true);
  });

  it('shows the API in Swagger UI', async () => {
    const page = await browser.newPage();
    await page.goto(`${url}/docs`);
    await page.locator('.opblock-post .opblock-summary').click();
    await page.getByText('delivery_month').first().waitFor();
    expect(await page.locator('.opblock').count()).toBe(4);
  });
});

it.each(['/orders/999/edit', '/orders/abc/edit', '/nowhere'])(
  'shows a page for %s, which is not there',
  async (path) => {
    const response = await fetch(url + path);
    expect([response.status, response.headers.get('content-type')]).toEqual([404, 'text/html; charset=utf-8']);
    expect(await response.text()).toContain('There is no such page or order.');
  },
);

describe('the JSON API', () => {
  const order = {
    customer: 2,
    delivery_day: 9,
    delivery_month: 4,
    delivery_year: 2027,
    lines: [{ product: 'COF-1', quantity: 4 }],
  };

  it('creates, replaces and shows an order with the classes of the form', async () => {
    const created = await (await sendJson(`${url}/api/orders`, order)).json();
    expect(created).toMatchObject({
      customer: { name: 'Hillside Bakery' },
      delivery: '2027-04-09T00:00:00.000Z',
      gift: false,
    });
    await sendJson(`${url}/api/orders/${created.id}`, { ...order, gift: true }, { method: 'PUT' });
    expect(await (await fetch(`${url}/api/orders/${created.id}`)).json()).toEqual({ ...created, gift: true });
  });

  it('answers 404 for an unknown order, and 400 for an unknown product', async () => {
    expect((await fetch(`${url}/api/orders/99999999999`)).status).toBe(404);
    const response = await sendJson(`${url}/api/orders`, { ...order, lines: [{ product: 'XYZ-1', quantity: 1 }] });
    expect(await response.json()).toMatchObject({
      statusCode: 400,
      issues: [{ param: 'lines[0].product', code: 'not_found' }],
    });
  });

  it('drops spare rows, and refuses a delivery day in the past', async () => {
    const send = async (changes) => (await sendJson(`${url}/api/orders`, { ...order, ...changes })).json();
    const spare = { product: '', quantity: '' };
    expect((await send({ lines: [spare, ...order.lines, spare] })).lines).toHaveLength(1);
    expect((await send({ lines: [spare] })).message).toEqual(['A product is required.']);
    expect((await send({ delivery_month: 1, delivery_day: 14 })).message).toEqual([
      'Delivery date must not be in the past.',
    ]);
    expect((await send({ delivery_month: 1, delivery_day: 15 })).delivery).toBe('2027-01-15T00:00:00.000Z');
  });

  it('has a valid OpenAPI document', async () => {
    expect(await new Validator().validate(await (await fetch(`${url}/docs-json`)).json())).toEqual({ valid: true });
  });
});
