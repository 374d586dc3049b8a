"""Lets Python resolve nothing but loopback."""

import re
import socket

_getaddrinfo = socket.getaddrinfo


def _loopback_only(host, *args, **kwargs):
    name = host.decode() if isinstance(host, bytes) else host
    if name and not re.fullmatch(r"localhost|127(\.\d+){3}|::1", name):
        raise socket.gaierror(socket.EAI_NONAME, f"jail: {name} may not be resolved")
    return _getaddrinfo(host, *args, **kwargs)


socket.getaddrinfo = _loopback_only
