import { IncomingMessage } from 'node:http';

/**
 * Once anything listens for upgrades, Node hands it every request with an `Upgrade` header. Java's
 * HTTP client and `curl --http2` offer `h2c` on ordinary requests, which must stay ordinary.
 */
export class WebSocketOnlyUpgrade extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(isOffered: boolean) {
    this.offersUpgrade = isOffered;
  }
}
