import { Type } from '@angular/core';
import { isQuotaExceededError } from 'ngx-entity-storage';
import { ReactiveBooking, RoomEditor, SignalBooking, TemplateBooking } from '../tmp/examples/forms';
import { visit } from './person';

const EXAMPLES: Record<string, Type<unknown>> = {
  'template-driven form': TemplateBooking,
  'reactive form': ReactiveBooking,
  'Signal Form': SignalBooking,
};

for (const [kind, example] of Object.entries(EXAMPLES)) {
  describe(`The docs' ${kind}`, () => {
    async function fillIn() {
      const page = await visit(example);
      await page.pick(page.find('[type=date]'), '2027-03-01');
      await page.pick(page.find('select'), 'Attic');
      await page.type(page.find('[type=number]'), '12');
      await page.type(page.find('input'), 'Ann');
      return page;
    }

    it('keeps what was typed, also after a reload, and draws no warning', async () => {
      const warn = spyOn(console, 'warn');
      const page = await fillIn();
      expect(page.shown()).toEqual(['Ann', '2027-03-01', '12', 'Attic']);
      expect((await page.reload()).shown()).toEqual(['Ann', '2027-03-01', '12', 'Attic']);
      expect([page.errors, warn.calls.allArgs()]).toEqual([[], []]);
    });

    it('stores nothing until something is typed', async () => {
      expect((await visit(example)).mock.snapshot()).toEqual({});
    });

    it('leaves the caret in the middle of a text', async () => {
      const page = await fillIn();
      page.find('input').setSelectionRange(1, 1);
      await page.type(page.find('input'), 'ry');
      expect(page.stored('booking').guest).toBe('Arynn');
    });

    it('stores a number and a date that were emptied', async () => {
      const page = await fillIn();
      await page.type(page.find('[type=number]'), '\b\b');
      await page.pick(page.find('[type=date]'), '');
      expect([page.stored('booking').nights, page.errors]).toEqual([null, []]);
      expect((await page.reload()).shown()).toEqual(['Ann', '', '', 'Attic']);
    });

    it('follows another tab, keeps the focus, and writes nothing back', async () => {
      const page = await fillIn();
      page.mock.local.setItem.calls.reset();
      await page.writeInOtherTab('booking', { ...page.stored('booking'), nights: 3 });
      expect(page.shown()).toEqual(['Ann', '2027-03-01', '3', 'Attic']);
      expect(document.activeElement).toBe(page.find('input'));
      expect(page.mock.local.setItem).not.toHaveBeenCalled();
    });

    it('tells of full storage, keeps the text, and stores it once there is room', async () => {
      const page = await fillIn();
      const undo = page.mock.fill();
      await page.catchingPageErrors(async () => {
        await page.type(page.find('input'), 'a');
        // The browser tells of an uncaught error in a task of its own.
        while (!page.errors.length && !page.find('[role=alert]')) await page.settle();
      });
      expect(page.errors.map(isQuotaExceededError)).toEqual(
        page.find('[role=alert]') ? [] : [true],
      );
      expect([page.shown()[0], page.stored('booking').guest]).toEqual(['Anna', 'Ann']);

      undo();
      await page.type(page.find('input'), 'b');
      expect(page.stored('booking').guest).toBe('Annab');
    });

    // The docs name this limit of Signal Forms.
    if (example === SignalBooking) return;

    it('stores the text that did not fit with the next change to another field', async () => {
      const page = await fillIn();
      const undo = page.mock.fill();
      await page.catchingPageErrors(async () => {
        await page.type(page.find('input'), 'a');
        while (!page.errors.length && !page.find('[role=alert]')) await page.settle();
      });
      undo();
      await page.pick(page.find('select'), 'Garden');
      expect(page.find('[role=alert]')).toBeUndefined();
      expect((await page.reload()).shown()).toEqual(['Anna', '2027-03-01', '12', 'Garden']);
    });
  });
}

describe("The docs' row editor", () => {
  const garden = { id: 1, name: 'Garden' };
  const attic = { id: 2, name: 'Attic' };

  async function editAttic() {
    const page = await visit(RoomEditor, { rooms: [garden, attic] });
    await page.click('Attic');
    await page.type(page.find('input'), ' 2');
    return page;
  }

  it('stores a row when it is saved', async () => {
    const page = await editAttic();
    expect(page.stored('rooms')).toEqual([garden, attic]);
    await page.click('Save');
    const names = (await page.reload()).findAll('button').map((button) => button.textContent);
    expect(names).toEqual(['Garden', 'Attic 2']);
  });

  it("keeps the text, and another tab's change to another field", async () => {
    const page = await editAttic();
    await page.writeInOtherTab('rooms', [{ ...attic, beds: 3 }]);
    await page.click('Save');
    expect(page.stored('rooms')).toEqual([{ id: 2, name: 'Attic 2', beds: 3 }]);
  });

  it('stays open on full storage', async () => {
    const page = await editAttic();
    page.mock.fill();
    await page.click('Save');
    expect([page.shown(), page.errors.map(isQuotaExceededError)]).toEqual([['Attic 2'], [true]]);
  });
});
