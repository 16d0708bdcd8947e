// Decides which worker does what. Loading a library, compiling a grammar and warming up V8 cost as much as a megabyte
// of work, so the tasks that share those costs, a family, stay with one worker unless there are enough to repay them.
import type { Task } from './tasks.js';

// Weights are in characters of markdown, of which a worker parses about two million in a second.
const BATCH_WEIGHT = 120_000;
const WORTH_SHARING = 1_200_000;

function describe(task: Task): { family: string; weight: number } {
  if (task.kind === 'note') return { family: 'notes', weight: 500 + task.input.text.length };
  if (task.kind === 'maths') return { family: 'formulas', weight: 400 * task.formulas.length };
  const perCharacter = task.language === 'mermaid' ? 50 : 2;
  return { family: `code ${task.language}`, weight: 200 + perCharacter * task.code.length };
}

interface Family<Job> {
  jobs: Job[];
  /** How many of `jobs` have been taken. */
  taken: number;
  weight: number;
  workers: Set<object>;
  batches: number;
}

export class TaskQueue<Job extends { task: Task }> {
  private readonly families = new Map<string, Family<Job>>();

  get weight(): number {
    return [...this.families.values()].reduce((total, { weight }) => total + weight, 0);
  }

  add(job: Job): void {
    const { family: name, weight } = describe(job.task);
    let family = this.families.get(name);
    if (!family) this.families.set(name, (family = { jobs: [], taken: 0, weight: 0, workers: new Set(), batches: 0 }));
    family.jobs.push(job);
    family.weight += weight;
  }

  /** The worker's next batch, which may be empty. One that has work in hand starts on no other family. */
  take(worker: object, isIdle: boolean): Job[] {
    const waiting = [...this.families.values()].filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
    const family =
      waiting.find(({ workers }) => workers.has(worker)) ??
      (isIdle ? (waiting.find(({ workers }) => workers.size === 0) ?? waiting.find(isWorthSharing)) : undefined);
    if (!family) return [];
    family.workers.add(worker);
    family.batches++;
    const [first, before] = [family.taken, family.weight];
    while (family.weight > 0 && before - family.weight < BATCH_WEIGHT) {
      family.weight -= describe(family.jobs[family.taken++]!.task).weight;
    }
    const batch = family.jobs.slice(first, family.taken);
    if (family.weight === 0) Object.assign(family, { jobs: [], taken: 0 });
    return batch;
  }

  takeAll(): Job[] {
    const jobs = [...this.families.values()].flatMap(({ jobs, taken }) => jobs.slice(taken));
    this.families.clear();
    return jobs;
  }

  forget(worker: object): void {
    for (const { workers } of this.families.values()) workers.delete(worker);
  }
}

/** Not before the first notes have come back, since their code may be better work for an idle worker. */
function isWorthSharing({ weight, workers, batches }: Family<unknown>): boolean {
  return batches > 3 && weight > WORTH_SHARING * workers.size;
}
