import sharp, { type Sharp } from 'sharp';
import type { Tenant } from './tenant.js';

export interface UploadedPicture {
  url: string;
  width: number;
  height: number;
}

export function paint(width: number, height = width, background = 'red'): Sharp {
  return sharp({ create: { width, height, channels: 4, background } });
}

export async function uploadPicture(
  { url, headers, admin }: Pick<Tenant, 'url' | 'headers' | 'admin'>,
  picture: Sharp,
): Promise<UploadedPicture> {
  const response = await fetch(`${url}/_pannier/pictures`, {
    method: 'POST',
    headers: { ...headers, authorization: `Bearer ${admin}` },
    body: new Uint8Array(await picture.toBuffer()),
  });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as UploadedPicture;
}
