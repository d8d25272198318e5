import { Answer, errorWithMessage, isOutage, isSuccess } from '../../http/answers/answer';
import { pageVerdict } from '../../http/answers/html-page';
import {
  describeRefusal,
  endsSession,
  judgeFault,
  meaningOfErrorStatus,
  NotAccepted,
  ServerHabits,
} from '../../http/answers/judge-write';
import { leadsToSignIn } from '../../http/urls/paths';

/** Why a write has to wait, as a read for its sake has shown. */
export interface Obstacle extends NotAccepted {
  /** True if the session's end is only inferred, from a redirect to a sign-in page. */
  readonly isRedirect?: boolean;
}

/** The ended session or the outage that a read has met. Undefined if the server has answered it. */
export function findObstacle(
  askedUrl: string,
  answer: Answer,
  habits: ServerHabits,
  now: number,
): Obstacle | undefined {
  if (answer.kind !== 'response') {
    const fault = judgeFault(answer);
    const isAnswered = fault.status > 0 && fault.kind !== 'unauthorized' && !isOutage(fault.status);
    return isAnswered ? undefined : fault;
  }

  const { status, url = askedUrl } = answer;
  if (endsSession(answer, habits)) return describeRefusal('unauthorized', answer, now);
  if (answer.redirected !== false && leadsToSignIn(askedUrl, url)) {
    const error = errorWithMessage(answer, `GET ${askedUrl} was redirected to ${url}`);
    return { ...describeRefusal('unauthorized', answer, now, error), isRedirect: true };
  }
  if (isOutage(status)) return describeRefusal(meaningOfErrorStatus(status), answer, now);
  const verdict = isSuccess(status) ? pageVerdict(answer) : 'no-page';
  if (verdict === 'no-page') return undefined;
  return describeRefusal(verdict === 'page' ? 'outage' : 'server-error', answer, now);
}
