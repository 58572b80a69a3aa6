import { expect, test } from 'vitest';
import { isPublicAddress } from './public-connector.js';

// These are only classified: nothing connects to them.
test.each(
  `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.2 169.254.0.1 172.31.0.1 192.0.0.8 192.168.1.1 198.18.0.1
  224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::a00:1 ::ffff:10.0.0.1 64:ff9b::a00:1 2001::1
  2002:a00:1:: fc00::1 fd00::1 fe80::1 fec0::1 ff02::1`.split(/\s+/),
)('%s is not public', (address) => expect(isPublicAddress(address)).toBe(false));

test.each(['11.0.0.1', '172.32.0.1', '::ffff:11.0.0.1', '2a00::1'])('%s is public', (address) =>
  expect(isPublicAddress(address)).toBe(true),
);
