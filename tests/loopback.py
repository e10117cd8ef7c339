"""Refuses every connection and name lookup, except for this machine's own (loopback).

Run as a program, this file is `antiquiz` under that guard.
"""

import sys

LOOPBACK = ("127.0.0.1", "::1", "localhost", None)
REFUSED = []


def guard(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in LOOPBACK:
        REFUSED.append(host)  # kept, since a library may swallow the exception
        raise OSError(f"tests may not reach {host}")


def install():
    sys.addaudithook(guard)


if __name__ == "__main__":
    del sys.path[0]  # this folder, whose files could hide modules of the same name
    install()
    from antiquiz.cli.main import start  # only now, so that the guard covers the imports

    start()
