// Lets Node resolve nothing but loopback.
'use strict';

const dns = require('node:dns');

const lookup = dns.lookup;
dns.lookup = (host, ...rest) => {
  if (/^(localhost|127(\.\d+){3}|::1)$/.test(host)) return lookup(host, ...rest);
  const error = Object.assign(new Error(`jail: ${host} may not be resolved`), { code: 'ENOTFOUND' });
  process.nextTick(rest.at(-1), error);
};
