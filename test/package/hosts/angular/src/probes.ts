import { computed, type Injector, signal } from '@angular/core';
import { form } from '@angular/forms/signals';
import { Exclude, Type } from 'class-transformer';
import { Attr, Mapper } from 'embody';
import { fromJSON } from 'embody/mini';
import { Task } from './task';

const newTask = () => fromJSON(Task, { id: 1, title: 'Tea', due_at: '2030-05-01' });

/** What the manual says not to do. */
export function pitfalls(injector: Injector) {
  const edited = signal(newTask());
  form(edited, { injector }).title().value.set('Coffee');

  const patched = signal(newTask());
  const title = computed(() => patched().title);
  title();
  patched.update((task) => Mapper.patch(task, { title: 'Coffee' }));

  return { isTaskAfterEdit: edited() instanceof Task, titleAfterPatch: title() };
}

/** `@Type` throws unless reflect-metadata is loaded. */
class Account {
  @Type(() => Date) since!: Date;
  @Exclude({ toPlainOnly: true }) @Attr(String) password!: string;
}

export function otherEntries() {
  const account = Mapper.fromJSON(Account, { since: '2030-05-01', password: 'secret' });
  return { account: Mapper.toJSON(account) };
}
