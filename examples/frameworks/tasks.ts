// A task tracker's classes and its work. express.ts, fastify.ts and hono.ts each give it the same six routes.
import {
  Constraint,
  enumOf,
  fileSize,
  fileType,
  Filter,
  type HandlerContext,
  maxLength,
  minLength,
  notAfter,
  oneOf,
  Param,
  partialOf,
  range,
  type Result,
} from 'param-mapper';
import { formFields } from 'param-mapper/forms';

export interface Project {
  id: number;
  tenant: string;
}

export interface Task {
  id: number;
  project: Project;
  title: string;
  status: 'open' | 'done';
  start: string | null;
  due: string | null;
}

/** Stands in for a database. */
export class Store {
  readonly projects: Project[] = [
    { id: 1, tenant: 'harbour' },
    { id: 2, tenant: 'hillside' },
  ];
  readonly tasks: Task[] = [];

  list({ project, status, limit }: TaskSearch): Task[] {
    return this.tasks
      .filter((task) => task.project === project && task.status === (status ?? task.status))
      .slice(0, limit);
  }

  add(fields: NewTask): Task {
    const task = { id: this.tasks.length + 1, ...fields };
    this.tasks.push(task);
    return task;
  }

  change({ task, ...changes }: TaskChange): Task {
    return Object.assign(task, changes);
  }
}

/** What each request's handlers are told. An app would take the tenant from its session, and not from a header. */
export interface Session {
  store: Store;
  tenant: unknown;
}

const projects = {
  input: 'int32',
  load: (id: number, { context: { store, tenant } }: HandlerContext<Session>) =>
    store.projects.find((it) => it.id === id && it.tenant === tenant),
} as const;

const tasks = {
  input: 'int32',
  load: (id: number, { context: { store, tenant } }: HandlerContext<Session>) =>
    store.tasks.find((it) => it.id === id && it.project.tenant === tenant),
} as const;

const STATUS = enumOf('open', 'done');

export class TaskSearch {
  @Param({ handler: projects, from: 'route' }) project!: Project;
  @Param({ type: STATUS, optional: true }) status?: Task['status'];
  @Param({ type: 'integer' }) @Constraint(range(1, 100)) limit = 20;
}

class TaskFields {
  @Param({ type: String }) @Filter('trim') @Constraint(minLength(1), maxLength(80)) title!: string;
  @Param({ type: STATUS }) status: Task['status'] = 'open';
  @Param({ type: 'day', nullable: true }) @Constraint(notAfter('due')) start: string | null = null;
  @Param({ type: 'day', nullable: true }) due: string | null = null;
}

export class NewTask extends TaskFields {
  @Param({ handler: projects, from: 'route' }) project!: Project;
}

/** Only what was sent is set. A new `start` is compared with the `due` that is stored. */
export class TaskChange extends partialOf(TaskFields) {
  @Param({ handler: tasks, from: 'route', current: true }) task!: Task;
}

export class Attachment {
  @Param({ handler: tasks, from: 'route' }) task!: Task;
  @Param({ type: File }) @Constraint(fileSize(1_000_000), fileType('application/pdf', 'text/plain')) file!: File;
}

export const receiptFor = ({ task, file }: Attachment) => ({ task: task.id, type: file.type, size: file.size });

export class Feedback {
  @Param({ type: String }) @Filter('trim') @Constraint('email') email!: string;
  @Param({ type: 'integer' }) @Constraint(range(1, 5)) stars = 3;
  @Param({ type: 'checkbox', label: 'Consent' }) @Constraint(oneOf(true)) consent!: boolean;
}

const escaped = (text: unknown): string => String(text).replace(/[&<>"']/g, (it) => `&#${it.charCodeAt(0)};`);

/** The thanks, or the form again with what was typed and what is wrong. */
export function feedbackPage(result: Result<Feedback>): string {
  if (result.ok) return `<p>Thank you, ${escaped(result.value.email)}.</p>`;
  const controls = Object.values(formFields(Feedback, result)).map(({ name, label, value, attributes, errors }) => {
    const all = Object.entries({ name, value, ...attributes }).map(([key, it]) => `${key}="${escaped(it)}"`);
    return `<label>${escaped(label)} <input ${all.join(' ')}></label> ${escaped(errors.join(' '))}`;
  });
  return `<form method="post">${escaped(result.messages()[''] ?? '')}${controls.join('')}<button>Send</button></form>`;
}

export const INFO = { title: 'Tasks', version: '1.0.0' };
