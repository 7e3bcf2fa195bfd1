import { getSystemErrorMap } from 'node:util';
import { UserError } from '../errors.ts';

/** The system's own words for a failed call, such as "no space left on device". */
function systemReason(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** Puts what was being done ("cannot write a.wav") before the reason of a failed system call. Others pass unchanged. */
export function explain(error: unknown, doing: string): unknown {
  const reason = systemReason(error);
  return reason ? new UserError(`${doing}: ${reason}`, { cause: error }) : error;
}

/** One line for any error. With BANTAM_DEBUG set, the stack. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (process.env.BANTAM_DEBUG) return error.stack ?? error.message;
  const { path } = error as NodeJS.ErrnoException;
  const reason = systemReason(error);
  return reason && path ? `${path}: ${reason}` : error.message;
}
