// The process that runs the user's modules for `embody types`. It takes one job, and sends its outcome.

// A module may count on another to load embody, as a DTO with only class-validator's decorators does.
import '../../mapper/install-rules.js';
import '../../mapper/install-all.js';
import { checkType, mappedNamesIn } from '../../schema/typings/exports.js';
import { type Module, typesSource } from '../../schema/typings/file.js';
import { excerpt } from '../../support/excerpt.js';
import type { Job, ModuleFile, Outcome } from './job.js';
import { loadModule, registerLoader } from './loader.js';

/** Unlike an issue's text, it is not cut short. */
const wholeMessageOf = (error: unknown) =>
  error instanceof Error ? error.message : excerpt(error);

/** What was thrown, with the places in the user's own files that it came through. */
function traceOf(error: unknown): string {
  const lines = (error instanceof Error && error.stack?.split('\n')) || [];
  const isOwn = (line: string) =>
    /^ +at .*:\d/.test(line) && !/node:|node_modules|dist.cjs/.test(line);
  return [wholeMessageOf(error), ...lines.filter(isOwn).slice(0, 3)].join('\n');
}

function problemsIn({ shown, exports }: ModuleFile & Module, { options }: Job): string[] {
  return mappedNamesIn(exports).flatMap((name) => {
    try {
      checkType(exports[name], options.naming);
      return [];
    } catch (error) {
      return `${shown}, export ${name}: ${wholeMessageOf(error)}`;
    }
  });
}

async function performJob(job: Job): Promise<Outcome> {
  await registerLoader(job);
  const modules = [];
  for (const module of job.modules) {
    try {
      modules.push({ ...module, ...(await loadModule(module)) });
    } catch (error) {
      return { problems: [`cannot run ${module.shown}: ${traceOf(error)}`] };
    }
  }
  if (modules.every(({ exports }) => mappedNamesIn(exports).length === 0)) {
    const names = job.modules.map(({ shown }) => shown).join(', ');
    return { problems: [`no class that has fields, and no type, is exported by ${names}`] };
  }
  const problems = modules.flatMap((module) => problemsIn(module, job));
  return problems.length > 0 ? { problems } : { source: typesSource(modules, job.options) };
}

process.once('message', (job: Job) => {
  void performJob(job)
    .catch((error: unknown) => ({ problems: [wholeMessageOf(error)] }))
    // Whatever the modules have started ends here.
    .then((outcome) => process.send!({ embody: outcome }, () => process.exit()));
});
