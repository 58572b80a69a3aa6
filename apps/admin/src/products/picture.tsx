import type { ReactNode } from 'react';

/** A picture on another site is only named, since these pages load nothing from there. */
export function Picture({ url, width }: { url: string | null; width: 160 | 320 }): ReactNode {
  const address = url && URL.canParse(url, location.href) ? new URL(url, location.href) : undefined;
  if (address?.origin !== location.origin) {
    return (
      <span className="picture" aria-hidden={width === 160}>
        {width > 160 && `On ${address?.hostname}`}
      </span>
    );
  }
  if (address.pathname.startsWith('/_pannier/pictures/')) address.search = `width=${width}`;
  return <img className="picture" src={address.href} alt="" loading="lazy" />;
}
