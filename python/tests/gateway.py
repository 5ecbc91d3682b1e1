"""Enough of a Py4J client to call Spark's own gateway server, since Debian has no package of Py4J.

A request is a few lines that end with "e". The reply is "!", then "y" or "x" for success or failure, a letter for
the value's type, and the value.
"""

from __future__ import annotations

import re
import socket
from typing import Any, Callable, Iterator


class JavaError(Exception):
    def __init__(self, java_exception: JavaObject) -> None:
        super().__init__(java_exception.toString())
        self.java_exception = java_exception


def _encoded(value: str | bool | int | JavaObject) -> str:
    if isinstance(value, JavaObject):
        return "r" + value.target
    if isinstance(value, bool):
        return f"b{value}"
    if isinstance(value, int):
        return f"i{value}"
    return "s" + value.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")


def _ask(port: int, *lines: str) -> Any:
    with socket.create_connection(("127.0.0.1", port)) as connection:
        connection.sendall("\n".join([*lines, "e\n"]).encode())
        reply = connection.makefile(encoding="utf-8", newline="\n").readline().removesuffix("\n")
    kind, text = reply[2:3], reply[3:]
    if not reply.startswith("!y"):
        raise JavaError(JavaObject(port, text)) if kind == "r" else RuntimeError(reply)
    if kind == "s":
        return re.sub(r"\\(.)", lambda escape: {"n": "\n", "r": "\r"}.get(escape[1], escape[1]), text)
    if kind in "iL":
        return int(text)
    if kind == "d":
        return float(text)
    if kind == "b":
        return text == "true"
    if kind in "nv":
        return None
    return {"p": JavaPackage, "c": JavaClass, "t": JavaArray}.get(kind, JavaObject)(port, text)


class JavaObject:
    def __init__(self, port: int, target: str) -> None:
        self.port = port
        self.target = target

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return lambda *arguments: _ask(self.port, "c", self.target, method, *map(_encoded, arguments))


class JavaArray(JavaObject):
    def __iter__(self) -> Iterator[Any]:
        for index in range(_ask(self.port, "a", "e", self.target)):
            yield _ask(self.port, "a", "g", self.target, _encoded(index))


class JavaClass(JavaObject):
    def __init__(self, port: int, name: str) -> None:
        super().__init__(port, "z:" + name)
        self.name = name

    def __call__(self) -> Any:
        return _ask(self.port, "i", self.name)


class JavaPackage:
    """As in Py4J, any name that is not a class is taken for a package."""

    def __init__(self, port: int, prefix: str = "") -> None:
        self.port = port
        self.prefix = prefix

    def __getattr__(self, name: str) -> Any:
        found = _ask(self.port, "r", "u", self.prefix + name, "rj")
        return found if isinstance(found, JavaClass) else JavaPackage(self.port, f"{self.prefix}{name}.")
