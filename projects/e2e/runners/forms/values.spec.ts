import { Component, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { form, FormField } from '@angular/forms/signals';
import { storedSignal } from 'ngx-entity-storage';
import { visit } from './person';

@Component({
  imports: [FormsModule],
  template: `
    <input [(ngModel)]="prefs().nick" />
    <button (click)="prefs.update(enlarge)">Enlarge</button>
    <button (click)="prefs.set(prefs())">Save</button>
    <button (click)="prefs.remove()">Reset</button>
  `,
})
class EditedInPlace {
  readonly prefs = storedSignal('prefs', { nick: '', size: 1 });
  readonly enlarge = (prefs: { nick: string }) => ({ ...prefs, size: 2 });
}

@Component({
  imports: [FormsModule],
  template: `<input [(ngModel)]="note" /><button (click)="id.set(3 - id())">Other</button>`,
})
class Notes {
  readonly id = signal(1);
  readonly note = storedSignal(() => `note.${this.id()}`, '');
}

@Component({
  imports: [FormField],
  template: `<input [formField]="form.note" /><input type="date" [formField]="form.due" />`,
})
class WithDate {
  readonly form = form(storedSignal('task', { due: new Date(0), note: '' }));
}

@Component({
  imports: [FormField],
  template: `
    @for (line of form.lines; track line) {
      <input [formField]="line.text" [class.touched]="line().touched()" />
    }
  `,
})
class Order {
  readonly form = form(storedSignal('order', order('a', 'b', 'c')));
}

function order(...texts: string[]) {
  return { lines: texts.map((text) => ({ text })) };
}

describe('ngModel', () => {
  it('on a field of a stored signal is named when the text is lost', async () => {
    const warn = spyOn(console, 'warn');
    const page = await visit(EditedInPlace, { prefs: { nick: '', size: 1 } });
    await page.type(page.find('input'), 'Ann');
    await page.click('Enlarge');
    expect(page.shown()).toEqual(['']);
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/"prefs".*nick.*ngModelChange/));
  });

  it('on a field of the initial value does not change the default', async () => {
    const page = await visit(EditedInPlace);
    await page.type(page.find('input'), 'Ann');
    await page.click('Save');
    expect(page.stored('prefs').nick).toBe('Ann');
    await page.click('Reset');
    expect(page.shown()).toEqual(['']);
  });

  it('on a whole signal follows its key', async () => {
    const page = await visit(Notes);
    await page.type(page.find('input'), 'one');
    await page.click('Other');
    await page.type(page.find('input'), 'two');
    await page.click('Other');
    expect(page.shown()).toEqual(['one']);
    expect(page.mock.snapshot()).toEqual({ 'note.1': '"one"', 'note.2': '"two"' });
  });
});

describe('A Signal Form', () => {
  it('with a Date that nothing revives is warned once', async () => {
    const warn = spyOn(console, 'warn');
    const page = await visit(WithDate);
    await page.type(page.find('input'), 'Paint');
    const ours = warn.calls.allArgs().filter(([text]) => text.startsWith('"task"'));
    expect(ours).toEqual([[jasmine.stringContaining('value.due is a Date')]]);
  });

  for (const [state, seed] of Object.entries({ new: {}, stored: { order: order(...'abc') } })) {
    describe(`with ${state} rows`, () => {
      it('keeps its inputs and the focus when another tab changes one', async () => {
        const page = await visit(Order, seed);
        const inputs = page.findAll('input');
        inputs[2].focus();
        await page.writeInOtherTab('order', order('a', 'changed', 'c'));
        expect(page.shown()).toEqual(['a', 'changed', 'c']);
        expect(page.findAll('input').map((input) => inputs.indexOf(input))).toEqual([0, 1, 2]);
        expect(document.activeElement).toBe(inputs[2]);
      });

      it("keeps a row's input and state when another tab adds and removes others", async () => {
        const page = await visit(Order, seed);
        const input = page.findAll('input')[1];
        await page.type(input, '\b');
        await page.type(input, 'x');
        input.dispatchEvent(new Event('blur'));
        const typed = input.value;
        await page.writeInOtherTab('order', order('new', 'newer', 'a', typed));
        expect(page.shown()).toEqual(['new', 'newer', 'a', typed]);
        expect(page.findAll('input')[3]).toBe(input);
        expect(input.classList).toContain('touched');

        await page.type(input, 'y');
        expect(page.stored('order')).toEqual(order('new', 'newer', 'a', input.value));
      });
    });
  }
});
