"""Fetches the URL in its argument with each installed client, and prints "client: body".

A second argument, "direct", adds the clients that ignore proxy variables.
"""

import asyncio
import http.client
import ssl
import sys
import urllib.parse
import urllib.request

URL = sys.argv[1]
PARTS = urllib.parse.urlsplit(URL)


def with_urllib():
    return urllib.request.urlopen(URL).read().decode()


def with_own_roots():
    connection = http.client.HTTPSConnection(PARTS.netloc, context=ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    connection.request("GET", PARTS.path)
    return connection.getresponse().read().decode()


def with_requests():
    import requests

    return requests.get(URL).text


def with_httpx():
    import httpx

    return httpx.get(URL).text


async def aiohttp_get(resolver=None):
    import aiohttp

    connector = aiohttp.TCPConnector(resolver=getattr(aiohttp, resolver or "ThreadedResolver")())
    async with aiohttp.ClientSession(connector=connector) as session, session.get(URL) as response:
        return await response.text()


async def httpx_get():
    import httpx

    async with httpx.AsyncClient(trust_env=False) as client:
        return (await client.get(URL)).text


async def streams_get():
    reader, writer = await asyncio.open_connection(PARTS.hostname, 443, ssl=True)
    writer.write(f"GET {PARTS.path} HTTP/1.0\r\nHost: {PARTS.netloc}\r\n\r\n".encode())
    return (await reader.read()).decode().split("\r\n\r\n")[1]


def with_aiodns():
    import aiodns  # noqa: F401

    return asyncio.run(aiohttp_get("AsyncResolver"))


async def websockets_get():
    import websockets

    async with websockets.connect("wss://gateway.discord.gg/?v=10", close_timeout=0) as socket:
        assert "heartbeat_interval" in await socket.recv()
    return with_urllib()


def on_uvloop(get):
    import uvloop

    return uvloop.new_event_loop().run_until_complete(get())


clients = {"urllib": with_urllib, "requests": with_requests, "httpx": with_httpx}
if sys.argv[2:] == ["direct"]:
    clients |= {"own roots": with_own_roots, "aiodns": with_aiodns}
    for get in aiohttp_get, httpx_get, streams_get, websockets_get:
        clients[get.__name__] = lambda get=get: asyncio.run(get())
        clients[get.__name__ + " on uvloop"] = lambda get=get: on_uvloop(get)
for name, fetch in clients.items():
    try:
        print(f"{name}: {fetch()}")
    except ModuleNotFoundError as missing:
        print(f"not tried: {name} needs {missing.name}", file=sys.stderr)
