// Fetches the URL in its argument with each client, and prints "client: body".
import { once } from 'node:events';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { Worker } from 'node:worker_threads';
import { Agent, ProxyAgent, request } from 'undici';

const url = new URL(process.argv[2]);
const viaUndici = async (dispatcher) => (await request(url, { dispatcher })).body.text();
const clients = {
  fetch: async () => (await fetch(url)).text(),
  https: async () => text((await once(https.get(url), 'response'))[0]),
  undici: () => viaUndici(new Agent()),
  'undici with HTTPS_PROXY': () => viaUndici(new ProxyAgent(process.env.HTTPS_PROXY)),
  worker: async () => {
    const source = `fetch('${url}').then((r) => r.text()).then((t) => require('worker_threads').parentPort.postMessage(t))`;
    return (await once(new Worker(source, { eval: true }), 'message'))[0];
  },
  tls: async () => {
    const socket = connect(Number(url.port || 443), url.hostname);
    socket.write(`GET ${url.pathname} HTTP/1.0\r\nHost: ${url.host}\r\n\r\n`);
    return (await text(socket)).split('\r\n\r\n')[1];
  },
};
for (const [name, get] of Object.entries(clients)) console.log(`${name}: ${await get()}`);
process.exit();
