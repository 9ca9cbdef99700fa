import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import { otherEntries, pitfalls } from './probes';
import { TaskPage } from './task-page';

bootstrapApplication(TaskPage, { providers: [provideHttpClient()] }).then(({ injector }) =>
  Object.assign(globalThis, { probes: { ...pitfalls(injector), ...otherEntries() } }),
);
