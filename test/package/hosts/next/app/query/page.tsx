'use client';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useState } from 'react';
import { useTasks } from '../use-tasks';

function Tasks() {
  const { data, error, refetch } = useTasks();
  const [outcome, setOutcome] = useState('');
  const compare = async () => setOutcome((await refetch()).data === data ? 'Same' : 'New');
  return (
    <>
      <p>{error?.message ?? data?.[0].summary}</p>
      <button onClick={compare}>Refetch</button>
      <p>{outcome}</p>
    </>
  );
}

export default function Page() {
  const [client] = useState(() => new QueryClient());
  return (
    <QueryClientProvider client={client}>
      <Tasks />
    </QueryClientProvider>
  );
}
