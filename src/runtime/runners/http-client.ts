import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../diagnostics/failure.js";
import { stopped, unknownOutcome } from "./answers.js";

export interface Reply {
  readonly status: number;
  readonly body: unknown;
  /** In seconds. */
  readonly retryAfter: number | undefined;
}

/** A request that got no reply. `sent` says whether the runner may have seen it. */
class Silence {
  constructor(
    readonly reason: string,
    readonly sent: boolean,
  ) {}
}

const ATTEMPTS = 3;
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_SECONDS = 30;
const LARGEST_REPLY = 128 * 1024 * 1024;

const isTransient = (status: number): boolean => status === 408 || status === 429 || (status >= 500 && status !== 501);

function secondsIn(header: string | undefined): number | undefined {
  const seconds = /^\d+$/.test(header ?? "") ? Number(header) : (Date.parse(header ?? "") - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

/** Speaks to one runner. It follows no redirect, so the key goes to that URL alone. */
export class RunnerClient {
  private readonly base: URL;

  constructor(
    url: string,
    private readonly key: string | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.base = new URL(url);
  }

  get isOnThisMachine(): boolean {
    return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(this.base.hostname);
  }

  /** A GET is tried again after a passing fault. A POST starts a run, so only if it never left. */
  async send(route: string, body?: object): Promise<Reply> {
    for (let attempt = 1; ; attempt++) {
      const reply = await this.once(route, body);
      if (this.signal.aborted) throw stopped(this.signal);
      const isSilence = reply instanceof Silence;
      if (isSilence && reply.sent && body)
        throw unknownOutcome(`The connection to the runner was lost (${reply.reason})`);
      const asked = isSilence ? undefined : reply.retryAfter;
      const goesOn =
        attempt < ATTEMPTS &&
        (asked ?? 0) <= LONGEST_WAIT_SECONDS &&
        (isSilence || (!body && isTransient(reply.status)));
      if (!goesOn && !isSilence) return reply;
      if (!goesOn && isSilence) {
        const message = `The runner at ${this.base.origin} cannot be reached (${reply.reason}).`;
        throw new Failure({
          errorType: "RunnerUnreachableError",
          domain: "runtime",
          retryable: true,
          message,
          hint: "Nothing was run. Check that it is up, and that --runner has its URL.",
        });
      }
      await sleep(asked === undefined ? FIRST_WAIT_MS * 2 ** (attempt - 1) : asked * 1000, undefined, {
        signal: this.signal,
      }).catch(() => {});
    }
  }

  /** A runner or a proxy may echo the request's headers. */
  private read(chunks: readonly Buffer[]): unknown {
    const raw = Buffer.concat(chunks).toString();
    try {
      return JSON.parse(raw, (_, value: unknown) =>
        this.key && typeof value === "string" ? value.replaceAll(this.key, "[key]") : value,
      );
    } catch {
      return undefined;
    }
  }

  private once(route: string, body: object | undefined): Promise<Reply | Silence> {
    const url = new URL(`${this.base.origin}${this.base.pathname.replace(/\/$/, "").replace(/\/v1$/, "")}/v1/${route}`);
    const isSecure = url.protocol === "https:";
    const headers = {
      accept: "application/json",
      ...(body ? { "content-type": "application/json" } : {}),
      ...(this.key ? { authorization: `Bearer ${this.key}` } : {}),
    };
    return new Promise((resolve) => {
      let sent = false;
      const silence = (error: NodeJS.ErrnoException): void => resolve(new Silence(error.code ?? error.name, sent));
      // A fresh connection each time: on a reused one, a reset says nothing of whether the request arrived.
      const request = (isSecure ? httpsRequest : httpRequest)(
        url,
        { method: body ? "POST" : "GET", headers, agent: false, signal: this.signal },
        (response) => {
          const chunks: Buffer[] = [];
          let size = 0;
          response.on("data", (chunk: Buffer) => {
            size += chunk.length;
            if (size > LARGEST_REPLY) response.destroy(new RangeError());
            else chunks.push(chunk);
          });
          response.on("error", silence);
          response.on("end", () =>
            resolve({
              status: response.statusCode ?? 0,
              body: this.read(chunks),
              retryAfter: secondsIn(response.headers["retry-after"]),
            }),
          );
        },
      );
      request.on("socket", (socket) =>
        socket.once(isSecure ? "secureConnect" : "connect", () => {
          sent = true;
        }),
      );
      request.on("error", silence);
      request.end(body && JSON.stringify(body));
    });
  }
}
