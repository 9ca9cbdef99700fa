'use client';
import { useEffect, useState } from 'react';
import type { Task } from '../task';

const describe = (task: Task) => `${Object.keys(task)}; dueAt is ${task.dueAt}`;

export function Received({ task, load }: { task: Task; load: () => Promise<Task> }) {
  const [result, setResult] = useState('');
  useEffect(
    () =>
      void load()
        .then(describe, () => 'refused')
        .then(setResult),
    [load],
  );
  return (
    <>
      <p>Prop: {describe(task)}</p>
      <p>Result: {result}</p>
    </>
  );
}
