import { connect, type Socket } from 'node:net';
import { decodeReply, MAX_REPLY_BYTES } from './transport.js';

export interface LineSettings {
  host: string;
  port: number;
  timeout: number;
  eol: string;
  greeting?: boolean;
}

/**
 * One TCP connection, for one request at a time. Any fault ends it for good: replies carry no id,
 * so only a new connection is sure not to deliver an old one.
 */
export class LineConnection {
  private readonly socket: Socket;
  private received: Buffer = Buffer.alloc(0);
  /** The line being received began before the request, and so is not its reply. */
  private stale = false;
  private awaitsGreeting?: boolean;
  private followsReturn = false;
  private onLine?: (line: Buffer) => void;
  private onFault?: (error: Error) => void;

  constructor(private readonly settings: LineSettings) {
    this.awaitsGreeting = settings.greeting;
    this.socket = connect({ host: settings.host, port: settings.port, noDelay: true })
      .on('data', (chunk: Buffer) => this.receive(chunk))
      .on('error', (error) => this.fail(error))
      .on('end', () => this.fail(new Error('the connection was closed')))
      // A request's timer keeps the process alive, and an idle connection should not.
      .unref();
  }

  get broken(): boolean {
    return this.socket.destroyed;
  }

  /** Sends a line, and gives the reply if one is due. */
  async request(line: string, awaitsReply: boolean): Promise<string> {
    const { timeout, eol } = this.settings;
    const timer = setTimeout(() => this.fail(new Error(`timed out after ${timeout} ms`)), timeout);
    try {
      const reply = await new Promise<Uint8Array>((resolve, reject) => {
        this.stale = this.received.length > 0;
        this.onFault = reject;
        this.onLine = awaitsReply ? resolve : undefined;
        this.socket.write(line + eol, (error) => {
          if (!error && !awaitsReply) resolve(new Uint8Array());
        });
      });
      return decodeReply(reply).replace(/\r$/, '');
    } finally {
      clearTimeout(timer);
      this.onLine = this.onFault = undefined;
    }
  }

  /** Waits for the other side to close too, which shows that it has read every line. */
  async close(): Promise<void> {
    if (this.broken) return;
    const timer = setTimeout(() => this.socket.destroy(), this.settings.timeout);
    await new Promise((resolve) => this.socket.end().once('close', resolve));
    clearTimeout(timer);
  }

  private receive(chunk: Buffer): void {
    const { eol } = this.settings;
    this.received = Buffer.concat([this.received, chunk]);
    for (;;) {
      this.dropLineFeed();
      const end = this.received.indexOf(eol);
      if ((end < 0 ? this.received.length : end) > MAX_REPLY_BYTES) {
        return this.fail(new Error(`the reply is longer than ${MAX_REPLY_BYTES} bytes`));
      }
      if (end < 0) return;
      if (!this.stale && !this.awaitsGreeting) this.onLine?.(this.received.subarray(0, end));
      this.stale = this.awaitsGreeting = false;
      this.followsReturn = eol.endsWith('\r');
      this.received = this.received.subarray(end + Buffer.byteLength(eol));
    }
  }

  /** A device that is sent CR may well answer with CRLF, whose LF starts no new line. */
  private dropLineFeed(): void {
    if (!this.followsReturn || this.received.length === 0) return;
    this.followsReturn = false;
    if (this.received[0] === 0x0a) this.received = this.received.subarray(1);
  }

  private fail(error: Error): void {
    this.socket.destroy();
    this.onFault?.(error);
  }
}
