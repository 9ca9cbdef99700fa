'use client';
import { useEffect, useState } from 'react';

/** Tells a test that React now handles the page's events. */
export function Hydrated() {
  const [isHydrated, setHydrated] = useState(false);
  useEffect(() => setHydrated(true), []);
  return isHydrated && <footer>Hydrated</footer>;
}
