// Requests to the server.

/** A refusal, or a failure to reach the server, with a sentence to show. */
export class Problem extends Error {
  /**
   * @param {number} status 0 if there was no answer
   * @param {{error?: string, message?: string, details?: {path: string[], message: string}[]}} body
   */
  constructor(status, body) {
    const code = (body.error ?? `error ${status}`).replaceAll("_", " ");
    super(body.message ?? code[0].toUpperCase() + code.slice(1));
    this.status = status;
    this.details = body.details ?? [];
  }
}

/** @returns {never} */
function unreachable() {
  throw new Problem(0, { message: "The server cannot be reached. Try again in a moment." });
}

/**
 * Makes a request and returns its reply's text.
 * @param {string} route such as "POST /api/guilds"
 * @param {unknown} [body] a form or a file to send as it is, or a value to send as JSON
 */
export async function request(route, body) {
  const [method, path] = route.split(" ");
  const raw = body instanceof FormData || body instanceof Blob;
  const headers = new Headers({ "X-Explain-Errors": "1" });
  if (!raw) headers.set("Content-Type", "application/json");
  const response = await fetch(path, { method, headers, body: raw ? body : JSON.stringify(body) }).catch(unreachable);
  if (!response.ok) throw new Problem(response.status, await response.json().catch(() => ({})));
  return response.text().catch(unreachable);
}

/** Calls a JSON route. @type {(route: string, body?: unknown) => Promise<any>} */
export const call = async (route, body) => JSON.parse(await request(route, body));

/** For work that nobody waits on and that a later attempt makes up for. @param {unknown} error */
export function ignoreProblem(error) {
  if (!(error instanceof Problem)) throw error;
}
