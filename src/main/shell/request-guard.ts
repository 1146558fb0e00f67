/** What keeps other users, and other sites in the user's browser, away from the IDE's server. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

const TOKEN_BYTES = 24;
/** Any port, because an SSH tunnel may end on another one. A DNS name that points here is not enough. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export function newToken(): string {
  return randomBytes(TOKEN_BYTES).toString('hex');
}

export function isToken(given: string | null, token: string): boolean {
  const [givenBytes, tokenBytes] = [Buffer.from(given ?? ''), Buffer.from(token)];
  return givenBytes.length === tokenBytes.length && timingSafeEqual(givenBytes, tokenBytes);
}

/** Browsers leave Origin out when they fetch a page, and always send it when they open a socket. */
export function isFromOwnPage({ host = '', origin }: IncomingHttpHeaders, kind: 'page' | 'socket'): boolean {
  return LOOPBACK_HOST.test(host) && (origin === `http://${host}` || (origin === undefined && kind === 'page'));
}
