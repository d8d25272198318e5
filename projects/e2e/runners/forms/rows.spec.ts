import { Component, computed, linkedSignal, Type } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { form, FormField } from '@angular/forms/signals';
import { isQuotaExceededError, LocalStorageEntityService } from 'ngx-entity-storage';
import { visit } from './person';

const openRooms = () =>
  new LocalStorageEntityService<{ id: number; name: string }>({ key: 'rooms' });

@Component({
  imports: [ReactiveFormsModule],
  template: `
    <div [formGroup]="form"><input formControlName="name" /></div>
    <button (click)="store.update(1, form.getRawValue())">Save</button>
  `,
})
class ReactiveRow {
  readonly store = openRooms();
  readonly form = new FormGroup({ name: new FormControl('', { nonNullable: true }) });

  constructor() {
    this.form.reset(this.store.getById(1)!);
  }
}

@Component({
  imports: [FormField],
  template: `<input [formField]="form.name" /><button (click)="store.add(room())">Save</button>`,
})
class SignalRow {
  readonly store = openRooms();
  readonly room = linkedSignal(computed(() => this.store.entities()[0]));
  readonly form = form(this.room);
}

const EDITORS: Record<string, Type<unknown>> = { reactive: ReactiveRow, Signal: SignalRow };

for (const [kind, editor] of Object.entries(EDITORS)) {
  describe(`A ${kind} form on a row`, () => {
    const attic = { id: 1, name: 'Attic' };

    async function edit() {
      const page = await visit(editor, { rooms: [attic] });
      page.find('input').select();
      await page.type(page.find('input'), 'Loft');
      return page;
    }

    it('keeps its text while another tab adds a row, and shows it after a reload', async () => {
      const page = await edit();
      await page.writeInOtherTab('rooms', [attic, { id: 2, name: 'Garden' }]);
      await page.click('Save');
      expect(page.stored('rooms')).toHaveSize(2);
      expect([page.errors, (await page.reload()).shown()]).toEqual([[], ['Loft']]);
    });

    it('keeps its text on full storage', async () => {
      const page = await edit();
      await page.type(page.find('input'), ' two');
      page.mock.fill();
      await page.click('Save');
      expect([page.shown(), page.stored('rooms')]).toEqual([['Loft two'], [attic]]);
      expect(page.errors.map(isQuotaExceededError)).toEqual([true]);
    });
  });
}
