// A description is HTML. One that is only paragraphs is edited as plain text, and any other as it is.

const TAG = /<\/?[a-z][a-z\d]*(\s[^<>]*)?\/?>/i;
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function toHtml(text: string): string {
  if (TAG.test(text)) return text;
  return text
    .replace(/[&<>]/g, (sign) => ENTITIES[sign as keyof typeof ENTITIES])
    .split(/\n\s*\n/)
    .flatMap((lines) => (lines.trim() ? `<p>${lines.trim().replaceAll('\n', '<br />')}</p>` : []))
    .join('');
}

export function toText(html: string): string {
  const text = html
    .replace(/\s*<\/p>\s*<p>\s*/g, '\n\n')
    .replace(/<br \/>\s*/g, '\n')
    .replace(/^<p>|<\/p>$/g, '');
  const plain = Object.entries(ENTITIES).reduceRight(
    (rest, [sign, entity]) => rest.replaceAll(entity, sign),
    text,
  );
  return TAG.test(plain) ? html : plain;
}
