/** The HTTP API, with every failure turned into a list of problems. */

import createClient from "openapi-fetch";
import { inWords } from "../model/words";
import { signOut, token, WRONG_TOKEN } from "../state/session";
import type { paths } from "./schema";
import type { Problem } from "./types";

const TIMEOUT_MS = 120_000;
const NO_ANSWER = "The service did not answer. Try again: nothing is applied twice.";

export const serviceRoot = new URL(".", location.href).href;

export const api = createClient<paths>({
  baseUrl: serviceRoot,
  fetch: (request) => {
    request.headers.set("Authorization", `Bearer ${token.peek()}`);
    return fetch(request, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  },
});

export class Refusal extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map((problem) => problem.message).join("; "));
  }
}

type Reply<T> = { data?: T; error?: unknown; response: Response };

/** The body of a good answer, or a `Refusal`. */
export async function answer<T>(call: Promise<Reply<T>>): Promise<T> {
  const reply = await call.catch(() => null);
  if (reply?.response.ok) return reply.data as T;
  if (reply?.response.status === 401) signOut(WRONG_TOKEN);
  const errors = (reply?.error as { errors?: Problem[] } | undefined)?.errors;
  const problems = errors?.map((each) => ({ ...each, message: inWords(each.message) }));
  throw new Refusal(problems ?? [{ field: "", message: NO_ANSWER }]);
}

export function problemsOf(error: unknown): Problem[] {
  return error instanceof Refusal ? error.problems : [{ field: "", message: String(error) }];
}

/** The parameters of a route under `/api/days/{date}`. */
export function on(date: string) {
  return { params: { path: { date } } };
}

/** For `catch`: throws the refusal again, with its fields named as a form names them. */
export function renaming(rename: (field: string) => string) {
  return (error: unknown): never => {
    throw new Refusal(problemsOf(error).map((each) => ({ ...each, field: rename(each.field) })));
  };
}
