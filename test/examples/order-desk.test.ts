import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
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

  const press = (page, name, row = 0) =>
    Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).nth(row).click()]);
  const valuesOn = (page, ending) => page.$$eval(`[name$="${ending}"]`, (all) => all.map((it) => it.value));
  const orderCount = async () => (await (await fetch(`${url}/api/orders`)).json()).length;
  const file = (buffer) => ({ name: 'order.png', mimeType: 'image/png', buffer });

  it('adds and removes rows with no scripts, and saves on Enter', async () => {
    const page = await sendOrder({}, { javaScriptEnabled: false }, '1');
    expect(await page.getByRole('status').innerText()).toBe('The order was saved.');
    const address = page.url();
    await page.getByText('Edit').click();
    for (const [row, product] of ['COF-1', 'CUP-6'].entries()) {
      await press(page, 'Add a line');
      await page
        .locator('[name$=product]')
        .nth(row + 1)
        .selectOption(product);
      await page
        .locator('[name$=quantity]')
        .nth(row + 1)
        .fill(`${row + 4}`);
    }
    await press(page, 'Remove line', 1);
    await press(page, 'Add a line');
    expect([await valuesOn(page, 'product'), await errorsOn(page)]).toEqual([['TEA-1', 'CUP-6', ''], []]);
    await Promise.all([page.waitForURL(address), page.locator('[name=delivery_year]').press('Enter')]);
    expect(await page.locator('tbody').innerText()).toMatch(/3 × Assam[^×]*5 × Stoneware[^×]*$/);
  });

  it('places an order once, however often its form is sent', async () => {
    const page = await sendOrder(faulty);
    await page.locator('[name=lostFile]').uncheck();
    const sent = await page.$eval('form', (form) => [...new FormData(form)].filter(([, it]) => typeof it === 'string'));
    const body = new URLSearchParams({
      ...Object.fromEntries(sent),
      new_email: 'once@example.org',
      delivery_day: '26',
    });
    const before = await orderCount();
    const send = async () => new URL((await fetch(`${url}/orders/new`, { method: 'POST', body })).url);
    const answers = [...(await Promise.all([send(), send()])), await send()];
    expect(await orderCount()).toBe(before + 1);
    expect(new Set(answers.map(({ pathname }) => pathname)).size).toBe(1);

    body.set('note', 'A correction after Back');
    const corrected = await fetch(`${url}/orders/new`, { method: 'POST', body });
    expect([corrected.status, await orderCount()]).toEqual([409, before + 1]);
    expect(await corrected.text()).toMatch(/saved before you changed it[^]*A correction after Back/);
  });

  it('removes one row for a double click', async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 1400 } });
    await page.goto(`${url}/orders/new`);
    await press(page, 'Remove line');
    // The animation is held at its start, as if the second click came at once.
    const isHit = await page.$eval('.remove', (button) => {
      button.style.display = 'none';
      button.getBoundingClientRect();
      button.style.cssText = 'animation-play-state: paused';
      const { x, y } = button.getBoundingClientRect();
      return document.elementFromPoint(x + 10, y + 10) === button;
    });
    expect([isHit, await valuesOn(page, 'product')]).toEqual([false, ['']]);
  });

  it('asks again for a file that was refused beside a new row', async () => {
    const page = await sendOrder({}, {}, '1');
    await page.getByText('Edit').click();
    await page.locator('[name=attachment]').setInputFiles(file(Buffer.from('no picture')));
    await press(page, 'Add a line');
    await press(page, 'Save order');
    expect(await errorsOn(page)).toEqual(['Choose the file again, or untick it below.']);
  });

  it("keeps a note's lines, and shows the newest order after Back", async () => {
    const page = await sendOrder({ note: 'Gate 1\n2 boxes' }, {}, '1');
    const address = page.url().replace(/\?.*/, '/edit');
    const other = await browser.newPage();
    for (const [tab, quantity] of [
      [page, '5'],
      [other, '77'],
    ]) {
      await tab.goto(address);
      await tab.locator('[name$=quantity]').fill(quantity);
      await press(tab, 'Save order');
    }
    await page.goBack();
    expect([await valuesOn(page, 'quantity'), await valuesOn(page, 'note')]).toEqual([['77'], ['Gate 1\n2 boxes']]);
  });

  it('does not take a German thousand for one', async () => {
    const page = await sendOrder({ 'lines[0].quantity': '1.000' }, { locale: 'de' }, '1');
    expect(await errorsOn(page)).toEqual([expect.stringMatching(/^Menge/)]);
  });

  it('shows our own messages, as a control is left and all at once', async () => {
    const page = await browser.newPage();
    await page.goto(`${url}/orders/new`);
    await page.locator('[name=note]').fill('x'.repeat(201));
    await page.locator('[name=new_email]').fill('orders@harbour.example');
    await page.locator('[name=new_email]').blur();
    await expect
      .poll(() => errorsOn(page))
      .toEqual([
        'Email belongs to a customer already. Choose that one from the list.',
        'Note must have at most 200 characters.',
      ]);
    await press(page, 'Save order');
    expect(await errorsOn(page)).toEqual(expect.arrayContaining(['Name is required.', 'A product is required.']));
  });

  it('keeps the form beside a file that is too large, and never drops a good file unasked', async () => {
    const page = await sendOrder({ delivery_day: '30', note: 'Keep me' }, {}, '1');
    await press(page, 'Save order');
    await page.locator('[name=delivery_day]').fill('26');
    await press(page, 'Save order');
    expect(await errorsOn(page)).toEqual(['Choose the file again, or untick it below.']);

    await page.locator('[name=attachment]').setInputFiles(file(Buffer.alloc(12_000_000)));
    await press(page, 'Save order');
    expect([await errorsOn(page), await valuesOn(page, 'note')]).toEqual([
      ['Purchase order must be no larger than 1 MB.'],
      ['Keep me'],
    ]);

    await page.locator('[name=attachment]').setInputFiles(file(PNG));
    await press(page, 'Save order');
    await page.getByText('Edit').click();
    await page.getByText('up to 1 MB').waitFor();
    const download = await fetch(url + (await page.getByRole('link', { name: 'order.png' }).getAttribute('href')));
    expect([download.headers.get('content-type'), Buffer.from(await download.arrayBuffer())]).toEqual([
      'image/png',
      Buffer.from(PNG),
    ]);
  });

  it('edits an order whose day has passed, but not from a page that is out of date', async () => {
    const first = await sendOrder({ delivery_day: '15', delivery_month: '1' }, {}, '1');
    const address = first.url().replace(/\?.*/, '/edit');
    const second = await browser.newPage();
    for (const page of [first, second]) await page.goto(address);
    vi.setSystemTime(new Date('2027-01-20T12:00Z'));
    onTestFinished(() => void vi.setSystemTime(new Date('2027-01-15T12:00Z')));

    await first.locator('[name=note]').fill('Newer');
    await press(first, 'Save order');
    expect(await first.locator('tbody').innerText()).toContain('Newer');
    await press(second, 'Add a line');
    await press(second, 'Save order');
    expect(await second.getByRole('alert').innerText()).toContain('was changed after you opened it');

    await second.goto(address);
    await second.locator('[name=delivery_day]').fill('16');
    await press(second, 'Save order');
    expect([await errorsOn(second), await valuesOn(second, 'note')]).toEqual([
      ['Delivery date must not be in the past.'],
      ['Newer'],
    ]);
  });

  it("keeps the list's columns beside a long note, and says that the data will go", async () => {
    const page = await sendOrder({ note: 'x'.repeat(200) }, {}, '1');
    await page.goto(url);
    const cells = await page.$$eval('tbody tr:first-child td', (all) =>
      all.map((it) => it.getBoundingClientRect()).map(({ width, height }) => ({ width, height })),
    );
    expect(cells[1].width).toBeGreaterThan(120);
    expect(cells[1].height).toBeLessThan(120);
    expect(await page.locator('footer').innerText()).toContain('gone when the server stops');
  });

  it('takes the example that Swagger UI shows', async () => {
    const page = await browser.newPage();
    await page.goto(`${url}/docs`);
    await page.locator('.opblock-post .opblock-summary').click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    const [response] = await Promise.all([
      page.waitForResponse(/api\/orders$/),
      page.getByRole('button', { name: 'Execute' }).click(),
    ]);
    expect(await response.json()).toMatchObject({ customer: { id: 1 }, lines: [{ quantity: 3 }] });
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
