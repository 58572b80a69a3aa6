import type { ApiError } from '../api/api-error.js';
import { request } from '../api/request.js';
import { CallerDocument } from '../generated/operations.js';
import { readToken, signInFailure } from './session.js';
import { readSession } from './stored-session.js';

export interface Admin {
  readonly name: string;
  readonly isOperator: boolean;
}

/** What the API makes of the token, since only it knows how roles and shops are read. */
export interface Standing {
  readonly admin?: Admin;
  readonly problem?: string;
  /** The token is good, but not for these pages. */
  readonly isForbidden?: boolean;
  /** The token's own shop, when that is another. */
  readonly tokenShop?: string;
}

/** Rejects when the API cannot say, which must not sign anyone out. */
export async function askStanding(): Promise<Standing> {
  const standing: Standing = (await readToken()) ? await askCaller().catch(readRefusal) : {};
  return { ...standing, problem: (await signInFailure) ?? standing.problem };
}

async function askCaller(): Promise<Standing> {
  const { caller } = await request(CallerDocument, {});
  const name = readSession()?.grant?.name ?? caller?.subject ?? 'admin';
  if (caller?.isAdmin) return { admin: { name, isOperator: caller.isOperator } };
  return { problem: `You are signed in as ${name}, who is not an admin.`, isForbidden: true };
}

function readRefusal(error: ApiError): Standing {
  const { code, message, tokenShop } = error;
  if (code === 'UNAUTHENTICATED') return { problem: message };
  if (code !== 'FORBIDDEN') throw error;
  const problem = tokenShop
    ? `You are signed in for another shop, "${tokenShop}".`
    : `${message} You are signed in, but not as its admin.`;
  return { problem, isForbidden: true, tokenShop };
}
