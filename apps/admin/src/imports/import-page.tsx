import type { ReactNode } from 'react';
import { Page } from '../layout/page.js';

export function ImportPage(): ReactNode {
  return <Page title="Import" />;
}
