import { Mapper } from 'embody/core';
import { loadTasks, Task } from './src/task';

// The address stands for the body of the response.
globalThis.fetch = async (body) => ({ ok: true, text: async () => body });

async function tryRecipe() {
  const [task] = await loadTasks('[{"id":1,"title":"Tea","due_at":"2030-05-01"}]');
  const refusal = await loadTasks('[{"id":1.5,"title":"Tea","due_at":"2030-05-01"}]').catch(String);
  return [task instanceof Task, task.dueAt.getUTCFullYear(), Mapper.toJSON(task), refusal];
}

tryRecipe().then((report) => console.log(JSON.stringify(report)));
