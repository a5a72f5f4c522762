// Calling the server's JSON API.

const WARDS = "/api/v1/wards";

/** Its `status` is 0 if the server did not answer. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export async function call(method, path, body) {
  let response;
  try {
    const headers = body ? { "Content-Type": "application/json" } : {};
    response = await fetch(WARDS + path, { method, headers, body: body && JSON.stringify(body) });
  } catch {
    throw new Refusal(0, "The program that serves this page has stopped.");
  }
  const answer = await response.json();
  if (!response.ok) throw new Refusal(response.status, answer.error);
  return answer;
}
