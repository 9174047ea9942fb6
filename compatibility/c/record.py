"""Prints C that compiles only against a header that keeps all that the release's declares.

Usage: record.py RELEASED_HEADER
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

HEADING = """\
// Made by compatibility/record from the release. Do not edit.
#include <wifi_ldpc.h>

#define SAME(now, released) _Static_assert((now) == (released), #now " has changed")
#define HAS_TYPE(value, ...) \\
    _Static_assert(__builtin_types_compatible_p(__typeof__(value), __VA_ARGS__), \\
                   "the type of " #value " has changed")
#define FIELD(name, field, type) \\
    SAME(offsetof(name, field), offsetof(Released##name, field)); \\
    HAS_TYPE(((name *)0)->field, type)
"""


def struct_pins(name: str, body: str) -> Iterator[str]:
    """The released struct under another name, so that the compiler compares the two layouts."""
    yield f"\ntypedef struct {{{body}}} Released{name};"
    yield f"SAME(sizeof({name}), sizeof(Released{name}));"
    yield f"SAME(_Alignof({name}), _Alignof(Released{name}));"
    for type_, field, length in re.findall(r"(\w+) (\w+)(\[\d+\])?;", body):
        yield f"FIELD({name}, {field}, {type_}{length});"


def pins(header: str) -> Iterator[str]:
    header = re.sub(r"//.*", "", header)
    # The version may change. C cannot assert on floats, so results.c prints those.
    for name, value in re.findall(r"#define (?!WIFI_LDPC_VERSION)(\w+) (-?\d+)$", header, re.M):
        yield f"SAME({name}, {value});"
    declarations = " ".join(re.sub(r"#.*", "", header).split())
    for type_, name in re.findall(r"typedef (\w+|struct \w+) (\w+);", declarations):
        yield f"HAS_TYPE(({name} *)0, {type_} *);"
    for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", declarations):
        yield from struct_pins(name, body)
    yield ""
    functions = re.findall(r"([\w *]+?)(wifi_ldpc_\w+)\((.*?)\);", declarations)
    for result, name, parameters in functions:
        yield f"HAS_TYPE({name}, {result.strip()} ({parameters}));"


if __name__ == "__main__":
    print(HEADING, *pins(Path(sys.argv[1]).read_text()), sep="\n")
