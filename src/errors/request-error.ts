import { brand } from './brand.js';
import type { Issue } from './message.js';

/** A refused request, with all of its issues. */
export class RequestError extends Error {
  /** What is wrong, in declaration order. */
  readonly issues: readonly Issue[];
  /** The HTTP status to answer with: 400, 403 (forbidden), 404 (route param not found), 413 (limit), 415 (media type) or a rule's own. */
  readonly status: number;

  constructor(issues: readonly Issue[], status = 400) {
    super(issues.map((issue) => issue.message).join(' '));
    this.issues = issues;
    this.status = status;
  }
}
brand(RequestError, 'RequestError');
