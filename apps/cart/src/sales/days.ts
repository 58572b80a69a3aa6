import { checkInput, refuseField } from '@pannier/graphql-server';
import { z } from 'zod';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const MAX_DAYS = 366;

const dateRules = z.iso.date('is not a date such as 2030-01-31').transform(Date.parse);

export interface Period {
  readonly from: string;
  readonly to: string;
  readonly timeZone?: string | null;
}

/** `start` and `end` are in epoch milliseconds, and `end` belongs to the next day. */
export interface Day {
  readonly date: string;
  readonly start: number;
  readonly end: number;
}

/** Not left to PostgreSQL, which may lack a name that browsers use, such as `Asia/Calcutta`. */
export function daysOf({ from, to, timeZone }: Period): Day[] {
  const first = checkInput(dateRules, from, 'from');
  const length = (checkInput(dateRules, to, 'to') - first) / DAY_MS + 1;
  if (length < 1) throw refuseField('to', 'is before "from"');
  if (length > MAX_DAYS)
    throw refuseField('to', `makes ${length} days, but the most is ${MAX_DAYS}`);

  const calendar = calendarOf(timeZone ?? 'UTC');
  let end = startOfDay(first, calendar);
  return Array.from({ length }, (_, index) => {
    const date = first + index * DAY_MS;
    const start = end;
    end = startOfDay(date + DAY_MS, calendar);
    return { date: new Date(date).toISOString().slice(0, 10), start, end };
  });
}

function calendarOf(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone });
  } catch {
    throw refuseField('timeZone', 'is not a time zone such as Europe/Paris');
  }
}

/** Searches for the first minute that has the date, since a change of the clocks may skip midnight. */
function startOfDay(date: number, calendar: Intl.DateTimeFormat): number {
  let before = date - DAY_MS;
  let start = date + DAY_MS;
  while (start - before > MINUTE_MS) {
    const middle = before + Math.floor((start - before) / MINUTE_MS / 2) * MINUTE_MS;
    if (Date.parse(`${calendar.format(middle)} UTC`) < date) before = middle;
    else start = middle;
  }
  return start;
}
