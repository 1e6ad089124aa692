// A retry starts work that runs commands. Neither another site in the browser nor another user of the machine may ask.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal.ts';

/** Any port, so that an SSH tunnel works. A site that points its own name at loopback still sends that name. */
const LOOPBACK = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

export function refuseStrangers({ headers: { host = '', origin } }: IncomingMessage): void {
  if (LOOPBACK.test(host) && (origin === undefined || origin === `http://${host}`)) return;
  throw new Refusal(403, 'The dashboard answers only its own page, at 127.0.0.1 or localhost.');
}

export function demandToken(request: IncomingMessage, query: URLSearchParams, token: string): void {
  const given = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? query.get('token') ?? '';
  if (timingSafeEqual(digest(given), digest(token))) return;
  throw new Refusal(401, 'The token is missing or out of date. Open the link that phasewright ui printed.');
}

export const SECURITY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

/** Of equal length whatever is given, as the comparison needs. */
const digest = (text: string) => createHash('sha256').update(text).digest();
