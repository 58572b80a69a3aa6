import { decodeHTML } from 'entities';

/** `{{ product.description | plain_text }}` gives the words of sanitised HTML, on one line. */
export function plainText(html: string | null | undefined): string {
  const text = (html ?? '')
    .replace(/<\/?(a|b|em|i|s|small|span|strong|sub|sup|u)\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ');
  return decodeHTML(text).replace(/\s+/g, ' ').trim();
}
