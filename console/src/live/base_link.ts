import type { Command } from "./api";

const TOKEN_KEY = "myotis-token";
const TIMEOUT_MS = 8000;

/** The base answered, with an error. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Requests to the base. Each throws a Refusal, or another error if the base cannot be reached. */
export class BaseLink {
  private token = sessionStorage.getItem(TOKEN_KEY) ?? "";

  constructor() {
    this.takeTokenFromAddress();
    addEventListener("hashchange", () => this.takeTokenFromAddress());
  }

  hasToken(): boolean {
    return this.token !== "";
  }

  /** Takes a token, or an address that holds one. It lasts as long as the browser's tab. */
  setToken(text: string): void {
    this.token = /([\w-]*)\s*$/.exec(text)?.[1] ?? "";
    sessionStorage.setItem(TOKEN_KEY, this.token);
  }

  async json<Answer>(path: string, timeoutMs?: number): Promise<Answer> {
    return (await this.request(path, undefined, timeoutMs)).json() as Promise<Answer>;
  }

  async blob(path: string, timeoutMs?: number): Promise<Blob> {
    return (await this.request(path, undefined, timeoutMs)).blob();
  }

  async send(command: Command): Promise<void> {
    await this.request("/api/command", JSON.stringify(command));
  }

  /** It leaves the address bar, which others may see. */
  private takeTokenFromAddress(): void {
    if (!location.hash.startsWith("#token=")) return;
    this.setToken(location.hash);
    history.replaceState(null, "", location.pathname);
  }

  private async request(path: string, body?: string, timeoutMs = TIMEOUT_MS): Promise<Response> {
    const token = this.token;
    const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
    if (body) headers.set("Content-Type", "application/json");
    const signal = AbortSignal.timeout(timeoutMs);
    const response = await fetch(path, { method: body ? "POST" : "GET", headers, body, signal, cache: "no-store" });
    if (response.ok) return response;
    if (response.status === 401 && token === this.token) this.setToken("");
    const answer = (await response.json().catch(() => ({}))) as { error?: string };
    throw new Refusal(response.status, answer.error ?? `the base answered with status ${response.status}`);
  }
}
