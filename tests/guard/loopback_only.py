"""Stops a Python process from reaching any host but this one, and writes the attempt down.

The note is what fails the test, since the code under test might swallow the exception.
"""

import os
import sys

LOG_VARIABLE = "LOOPBACK_ONLY_LOG"
CONNECTIONS = ("socket.connect", "socket.sendto", "socket.sendmsg")
LOOKUPS = ("socket.getaddrinfo", "socket.gethostbyname")


class LeftLoopbackError(RuntimeError):
    pass


def is_loopback(host):
    from ipaddress import ip_address

    host = host.decode() if isinstance(host, bytes) else host
    try:
        address = ip_address(host)
    except ValueError:
        return host == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def check(event, arguments):
    if event in CONNECTIONS and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in LOOKUPS and arguments[0] is not None:
        host = arguments[0]
    else:
        return
    if not is_loopback(host):
        if path := os.environ.get(LOG_VARIABLE):
            with open(path, "a", encoding="utf-8") as log:  # noqa: PTH123
                log.write(f"{event} {host}\n")
        raise LeftLoopbackError(f"A test may connect to loopback only, not to {host}.")


def install():
    sys.addaudithook(check)
