"""Turns a Python bot's connections to Discord to the Guildhall launcher.

Python imports this from PYTHONPATH before the bot. It works below the HTTP libraries: Discord's names resolve
to a marker address, and a connection to the marker goes to the launcher's port. Two steps are needed because
some libraries keep the resolver's address but not its port. The marker is a loopback address, so a connection
that misses the second step stays on this machine.
"""

from __future__ import annotations

import functools
import importlib.abc
import importlib.machinery
import importlib.util
import json
import os
import re
import socket
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

_FOLDER = os.path.dirname(os.path.abspath(__file__))
_MARKER = "127.71.72.1"

with open(os.path.join(_FOLDER, "guildhall.json"), encoding="utf-8") as _file:
    _SETTINGS = json.load(_file)
_HOSTS = re.compile(_SETTINGS["hosts"], re.IGNORECASE)
_LAUNCHER = ("127.0.0.1", int(_SETTINGS["port"]))


def _is_discord(host: object) -> bool:
    if isinstance(host, bytes):
        host = host.decode("latin-1")
    return isinstance(host, str) and _HOSTS.match(host) is not None


def _destination(address: Any) -> Any:
    if isinstance(address, tuple) and address and (address[0] == _MARKER or _is_discord(address[0])):
        return _LAUNCHER
    return address


def _wrap(owner: object, name: str, wrapper: Callable[..., Any]) -> None:
    """Replaces owner.name with wrapper, which gets the original as its first argument."""
    original = getattr(owner, name)

    @functools.wraps(original)
    def replacement(*args: Any, **kwargs: Any) -> Any:
        return wrapper(original, *args, **kwargs)

    setattr(owner, name, replacement)


def _getaddrinfo(original: Callable[..., Any], host: Any, *args: Any, **kwargs: Any) -> Any:
    return original(_MARKER if _is_discord(host) else host, *args, **kwargs)


def _connect(original: Callable[..., Any], sock: socket.socket, address: Any) -> Any:
    return original(sock, _destination(address))


def _loop_getaddrinfo(original: Callable[..., Any], loop: object, host: Any, *args: Any, **kwargs: Any) -> Any:
    return _getaddrinfo(functools.partial(original, loop), host, *args, **kwargs)


def _loop_sock_connect(original: Callable[..., Any], loop: object, sock: socket.socket, address: Any) -> Any:
    return original(loop, sock, _destination(address))


def _loop_create_connection(
    original: Callable[..., Any], loop: object, protocol_factory: Any, host: Any = None, port: Any = None, **kwargs: Any
) -> Any:
    if kwargs.get("ssl") and kwargs.get("server_hostname") is None and _is_discord(host):
        kwargs["server_hostname"] = host
    return original(loop, protocol_factory, *_destination((host, port)), **kwargs)


def _patch_ssl(ssl: ModuleType) -> None:
    """Adds the launcher's authority to any context used for Discord, even one built from certifi alone."""

    def trust(position: int) -> Callable[..., Any]:
        def wrapper(original: Callable[..., Any], context: Any, *args: Any, **kwargs: Any) -> Any:
            if _is_discord(args[position] if len(args) > position else kwargs.get("server_hostname")):
                context.load_verify_locations(cadata=_SETTINGS["authority"])
            return original(context, *args, **kwargs)

        return wrapper

    _wrap(ssl.SSLContext, "wrap_socket", trust(4))
    _wrap(ssl.SSLContext, "wrap_bio", trust(3))


def _patch_uvloop(uvloop: ModuleType) -> None:
    """uvloop and winloop resolve and connect in C."""
    _wrap(uvloop.Loop, "getaddrinfo", _loop_getaddrinfo)
    _wrap(uvloop.Loop, "sock_connect", _loop_sock_connect)
    _wrap(uvloop.Loop, "create_connection", _loop_create_connection)


def _patch_proactor(proactor: ModuleType) -> None:
    """The default loop on Windows does not call socket.connect."""
    _wrap(proactor.BaseProactorEventLoop, "sock_connect", _loop_sock_connect)


def _patch_aiohttp(resolver: ModuleType) -> None:
    """With aiodns installed, aiohttp asks name servers itself."""

    async def resolve(original: Callable[..., Any], self: object, host: str, *args: Any, **kwargs: Any) -> Any:
        if _is_discord(host):
            return await resolver.ThreadedResolver().resolve(host, *args, **kwargs)
        return await original(self, host, *args, **kwargs)

    _wrap(resolver.AsyncResolver, "resolve", resolve)


_PATCHES: dict[str, Callable[[ModuleType], None]] = {
    "ssl": _patch_ssl,
    "uvloop": _patch_uvloop,
    "winloop": _patch_uvloop,
    "asyncio.proactor_events": _patch_proactor,
    "aiohttp.resolver": _patch_aiohttp,
}


class _PatchingLoader(importlib.abc.Loader):
    """Loads one module with its own loader, then patches it."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> ModuleType | None:
        return self._loader.create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        _PATCHES[module.__name__](module)


class _PatchOnImport:
    """An import hook, so that the bot loads no library that it did not ask for."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> importlib.machinery.ModuleSpec | None:
        if name not in _PATCHES:
            return None
        after_us = sys.meta_path.index(self) + 1
        for finder in sys.meta_path[after_us:]:
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None and spec.loader is not None:
                spec.loader = _PatchingLoader(spec.loader)
                return spec
        return None


def _run_hidden_sitecustomize() -> None:
    """Python imports only the first sitecustomize on its path, and that is now this one."""
    after_us = [os.path.abspath(entry) for entry in sys.path].index(_FOLDER) + 1
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", sys.path[after_us:])
    if spec is not None and spec.loader is not None:
        module = sys.modules["sitecustomize"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)


def _install() -> None:
    _wrap(socket, "getaddrinfo", _getaddrinfo)
    _wrap(socket.socket, "connect", _connect)
    _wrap(socket.socket, "connect_ex", _connect)
    for name, patch in _PATCHES.items():
        if name in sys.modules:
            patch(sys.modules[name])
    sys.meta_path.insert(0, _PatchOnImport())


try:
    _run_hidden_sitecustomize()
finally:
    _install()
