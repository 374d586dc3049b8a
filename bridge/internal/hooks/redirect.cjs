// Loaded through NODE_OPTIONS before the bot. Node's clients ignore HTTPS_PROXY, but every one of them
// (https, fetch, undici, ws) ends in tls.connect, so that is where Discord's hosts are turned to the launcher.
'use strict';

const { readFileSync } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const tls = require('node:tls');

/** @type {{hosts: string, port: string, authority: string}} */
const settings = JSON.parse(readFileSync(`${__dirname}/guildhall.json`, 'utf8'));
const discordHost = new RegExp(settings.hosts, 'i');
const connect = tls.connect;

/**
 * Folds tls.connect's forms, (options) and (port, host?, options?), into one object.
 * @param {unknown[]} args
 * @returns {tls.ConnectionOptions & {signal?: AbortSignal}}
 */
function optionsOf(args) {
  const host = typeof args[1] === 'string' ? { host: args[1] } : {};
  return Object.assign(host, ...args.filter((arg) => typeof arg === 'object'));
}

/**
 * @param {...unknown} args
 * @returns {tls.TLSSocket}
 */
tls.connect = function redirectedConnect(...args) {
  const options = optionsOf(args);
  const name = [options.servername, options.host].find((host) => host && discordHost.test(host));
  if (!name) return Reflect.apply(connect, this, args);

  const launcher = {
    host: '127.0.0.1',
    port: Number(settings.port),
    servername: name.replace(/\.$/, ''),
    ca: settings.authority,
    timeout: options.timeout,
    signal: options.signal,
  };
  const socket = Reflect.apply(connect, this, [launcher, ...args.filter((arg) => typeof arg === 'function')]);
  // A socket that is already open may be a tunnel to the real Discord through a proxy named in the bot's code.
  options.socket?.on('error', () => {}).destroy();
  return socket;
};

syncBuiltinESMExports();
