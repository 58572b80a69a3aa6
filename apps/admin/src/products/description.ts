// A description is HTML. One of only paragraphs and lists is edited as plain text, and any other as it is.

/** Only this makes a text HTML, so that `<XL>` or `<me@shop.example>` in a sentence is kept. */
const OPENS_AS_HTML = /^\s*<(p|div|h[1-6]|ul|ol|table|blockquote)[\s>]/i;
const ENTITIES = Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;' });

export function toHtml(text: string): string {
  if (OPENS_AS_HTML.test(text)) return text;
  const escaped = ENTITIES.reduce((rest, [sign, entity]) => rest.replaceAll(sign, entity), text);
  const blocks = escaped.split(/\n\s*\n/).map((block) => block.trim());
  return blocks.filter(Boolean).map(toElement).join('');
}

function toElement(block: string): string {
  const lines = block.split('\n');
  if (!lines.every((line) => line.startsWith('- '))) return `<p>${lines.join('<br />')}</p>`;
  return `<ul>${lines.map((line) => `<li>${line.slice(2)}</li>`).join('')}</ul>`;
}

export function toText(html: string): string {
  const text = html
    .replace(/\s+/g, ' ')
    .replace(/ ?<\/?(p|ul)> ?/g, '\n\n')
    .replace(/ ?<li> ?(.*?) ?<\/li> ?/g, '- $1\n')
    .replace(/ ?<br \/> ?/g, '\n')
    .replace(/\n{3,}/g, '\n\n');
  const plain = ENTITIES.reduceRight((rest, [sign, entity]) => rest.replaceAll(entity, sign), text);
  if (!text.includes('<') && !OPENS_AS_HTML.test(plain)) return plain.trim();
  return OPENS_AS_HTML.test(html) ? html : `<div>${html}</div>`;
}
