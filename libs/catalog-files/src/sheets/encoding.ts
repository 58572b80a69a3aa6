import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import iconv from 'iconv-lite';
import { ImportError } from '../import-error.js';
import { advise, type Message } from '../message.js';
import { guessCodePages } from './code-pages.js';

const SAMPLE_BYTES = 100_000;

/** UTF-32 comes first, because its little-endian mark begins like that of UTF-16. */
const BYTE_ORDER_MARKS = [
  { mark: 'fffe0000', encoding: 'utf-32le' },
  { mark: '0000feff', encoding: 'utf-32be' },
  { mark: 'fffe', encoding: 'utf-16le' },
  { mark: 'feff', encoding: 'utf-16be' },
];

export interface DetectedEncoding {
  readonly encoding: string;
  readonly warning?: Message;
}

interface Line {
  readonly number: number;
  readonly bytes: Buffer;
}

/** Checks the whole file, since the only accented letter may be in its last row. */
export async function detectEncoding(
  path: string,
  opening: Buffer,
  requested?: string,
): Promise<DetectedEncoding> {
  if (requested !== undefined && !/^utf-?8$/i.test(requested)) {
    return { encoding: checkEncodingName(requested) };
  }
  const wide = detectWideEncoding(opening);
  if (wide) return { encoding: wide };

  const { foreignLines, unicodeLineCount } = await sampleLines(path);
  const [first] = foreignLines;
  if (!first) return { encoding: 'utf-8' };
  // A line in a code page is now and then valid UTF-8 by chance, but not one line in ten.
  if (requested !== undefined || unicodeLineCount * 10 >= foreignLines.length) {
    throw new ImportError(
      advise(
        `Line ${first.number} has a character that is not UTF-8: "${quote(first, 'utf-8')}".`,
        {
          command:
            'Type it again, or name the encoding of the whole file, as in --encoding windows-1252.',
          form: 'Type it again, or choose the encoding of the whole file.',
        },
      ),
    );
  }
  return chooseCodePage(first, Buffer.concat(foreignLines.map(({ bytes }) => bytes)));
}

function checkEncodingName(name: string): string {
  const refusal = `The encoding "${name}" is unknown. Try one like windows-1252, gbk or utf-16le.`;
  if (!iconv.encodingExists(name)) throw new ImportError(refusal);
  return name;
}

/** Without a mark, UTF-16 shows by the zero byte in each of its ASCII characters. */
function detectWideEncoding(opening: Buffer): string | undefined {
  const start = opening.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => start.startsWith(mark));
  if (marked) return marked.encoding;

  const zerosAt = (parity: number): number =>
    opening.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) < opening.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

async function sampleLines(
  path: string,
): Promise<{ foreignLines: Line[]; unicodeLineCount: number }> {
  const input = createReadStream(path, 'latin1');
  const foreignLines: Line[] = [];
  let unicodeLineCount = 0;
  let sampledBytes = 0;
  let number = 0;
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    number += 1;
    if (!/[\x80-\xff]/.test(line)) continue;
    const bytes = Buffer.from(`${line}\n`, 'latin1');
    if (isUtf8(bytes)) {
      unicodeLineCount += 1;
      continue;
    }
    foreignLines.push({ number, bytes });
    sampledBytes += bytes.length;
    if (sampledBytes > SAMPLE_BYTES) break;
  }
  input.destroy();
  return { foreignLines, unicodeLineCount };
}

function chooseCodePage(first: Line, sample: Buffer): DetectedEncoding {
  const candidates = guessCodePages(sample);
  const [encoding] = candidates;
  if (encoding !== undefined && candidates.length === 1) {
    const warning = advise(
      `The file is not UTF-8 and was read as ${encoding}, so line ${first.number} has ` +
        `"${quote(first, encoding)}". If that is wrong,`,
      { command: 'import it again with --encoding.', form: 'choose another encoding.' },
    );
    return { encoding, warning };
  }
  const encodings = candidates.map((name) => ({ name, sample: quote(first, name) }));
  const lastResort =
    'If none does, the line is damaged. Type it again, and save the file as UTF-8.';
  throw new ImportError(
    advise('The file is not UTF-8, and its encoding is in doubt.', {
      command: [
        `Pass the option that reads line ${first.number} correctly:`,
        ...encodings.map(({ name, sample }) => `  --encoding ${name.padEnd(13)} ${sample}`),
        lastResort,
      ].join('\n'),
      form: `Choose the one that reads line ${first.number} correctly.\n${lastResort}`,
    }),
    { encodings },
  );
}

/** The part of a line around its first character outside ASCII. */
function quote(line: Line, encoding: string): string {
  const text = iconv.decode(line.bytes, encoding).replace(/\p{Cc}/gu, ' ');
  const position = text.search(encoding === 'utf-8' ? /\uFFFD/ : /\P{ASCII}/u);
  return text.slice(Math.max(0, position - 20), position + 30).trim();
}
