export { hasChromium, launchChromium } from './chromium.js';
export { createTestDatabase, type TestDatabase } from './database.js';
export { eventually } from './eventually.js';
export {
  type HttpProxy,
  type ProxiedRequest,
  type ProxyVerdict,
  startProxy,
} from './http-proxy.js';
export { freePort, listenOnLoopback } from './ports.js';
export { findProgram, stopProcess } from './programs.js';
export { hasRedis, startRedis, type TestRedis } from './redis.js';
export { startTcpProxy, type TcpProxy } from './tcp-proxy.js';
