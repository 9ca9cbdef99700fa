// What the manual says not to do.
import { Mapper } from 'embody';
import { Task } from '../task';
import { Received } from './received';

const newTask = () => Mapper.fromJSON(Task, { title: 'Tea', hours: 2, due_at: '2030-05-01' });

export default function Page() {
  async function load() {
    'use server';
    return newTask();
  }
  return <Received task={newTask()} load={load} />;
}
