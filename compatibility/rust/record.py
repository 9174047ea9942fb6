"""Prints a Rust module that uses every item of `wifi_ldpc` just as the release declares it.

Usage: record.py FOLDER_OF_RUSTDOC_JSON
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from syntax import Json, Syntax, UnnameableError

HEADING = """\
//! Made by compatibility/record from the release. Do not edit.
#![allow(dead_code, deprecated, unreachable_patterns, unused_variables, clippy::all)]
"""
NO_GENERICS: Json = {"params": [], "where_predicates": []}
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
SEALED_TRAITS = {"CodeSet", "StaticCode"}


def kind_of(item: Json) -> str:
    return str(next(iter(item["inner"])))


def exports(crates: dict[str, Json], crate: str, module: Json, prefix: str) -> Iterator[Json]:
    """Each item under a module, following re-exports from one of our crates into another."""
    for identifier in module["inner"]["module"]["items"]:
        home, item = crate, crates[crate]["index"][str(identifier)]
        name = item["name"]
        if kind_of(item) == "use":
            name = item["inner"]["use"]["name"]
            origin = crates[crate]["paths"][str(item["inner"]["use"]["id"])]["path"]
            home = origin[0]
            if home not in crates:
                continue
            found = next(key for key, at in crates[home]["paths"].items() if at["path"] == origin)
            item = crates[home]["index"][found]
        if kind_of(item) == "module":
            yield from exports(crates, home, item, f"{prefix}::{name}")
        elif kind_of(item) != "extern_crate":
            yield {"crate": home, "path": f"{prefix}::{name}", "item": item}


class Pins:
    """The lines of Rust that pin one item. Each is a scope of its own, so names can repeat."""

    def __init__(self, crate: Json, syntax: Syntax, path: str, item: Json) -> None:
        self.index = crate["index"]
        self.syntax = syntax
        self.path = path
        self.item = item
        self.inner = item["inner"][kind_of(item)]

    def items(self, identifiers: list[int]) -> list[Json]:
        return [self.index[str(identifier)] for identifier in identifiers]

    def lines(self) -> Iterator[str]:
        match kind_of(self.item):
            case "function":
                yield self.function(self.path, self.inner, NO_GENERICS)
            case "constant":
                value = self.inner["const"]["value"] or self.inner["const"]["expr"]
                yield f"let _: {self.syntax.type(self.inner['type'])} = {self.path};"
                yield f"assert!({self.path} == {value});"
            case "type_alias":
                meaning = self.syntax.type(self.inner["type"])
                yield f"fn same(value: &{self.path}) -> &{meaning} {{ value }}"
            case "struct":
                yield from self.fields()
                yield from self.impls()
            case "enum":
                yield from self.variants()
                yield from self.impls()
            case "trait":
                yield from self.trait()
            case other:
                raise NotImplementedError(other)

    def signature(self, function: Json) -> str:
        inputs = function["sig"]["inputs"]
        written = [
            f"{'this' if name == 'self' else name}: {self.syntax.type(type_)}"
            for name, type_ in inputs
        ]
        return f"({', '.join(written)}){self.syntax.returns(function['sig']['output'])}"

    def function(self, callee: str, function: Json, outer: Json) -> str:
        """A function with the released signature, which only calls today's."""
        parameters, clause = self.syntax.generics(outer, function["generics"])
        names = ["this" if name == "self" else name for name, _ in function["sig"]["inputs"]]
        const = "const " if function["header"]["is_const"] else ""
        head = f"{const}fn call{parameters}{self.signature(function)}{clause}"
        named = [
            each["name"]
            for each in function["generics"]["params"]
            if "type" in each["kind"] and not each["kind"]["type"]["is_synthetic"]
        ]
        turbofish = f"::<{', '.join(named)}>" if named else ""
        return f"{head} {{ {callee}{turbofish}({', '.join(names)}) }}"

    def typed(self, fields: list[Json]) -> list[tuple[str, str, str]]:
        """Each field's name (a number in a tuple), a variable for it, and its type."""
        return [
            (each["name"], f"f_{each['name']}", self.syntax.type(each["inner"]["struct_field"]))
            for each in fields
        ]

    def own_type(self) -> tuple[str, str]:
        """The parameters that have no default, and the type with them."""
        parameters = self.inner["generics"]["params"]
        kinds = {each["name"]: each["kind"] for each in parameters}
        needed = [name for name, kind in kinds.items() if not kind.get("type", {}).get("default")]
        declared = f"<{', '.join(needed)}>" if needed else ""
        return declared, self.path + declared

    def construct(self, path: str, fields: list[Json]) -> str:
        declared, own = self.own_type()
        inputs = ", ".join(f"{variable}: {type_}" for _, variable, type_ in self.typed(fields))
        values = ", ".join(f"{name}: {variable}" for name, variable, _ in self.typed(fields))
        return f"fn make{declared}({inputs}) -> {own} {{ {path} {{ {values} }} }}"

    def fields(self) -> Iterator[str]:
        declared, own = self.own_type()
        yield f"fn name{declared}(value: {own}) {{}}"
        if self.inner["kind"] == "unit" and "non_exhaustive" not in self.item["attrs"]:
            yield f"let _: {own} = {self.path};"
        elif "plain" in self.inner["kind"]:
            plain = self.inner["kind"]["plain"]
            fields = self.items(plain["fields"])
            for name, _, type_ in self.typed(fields):
                yield f"fn read{declared}(value: {own}) -> {type_} {{ value.{name} }}"
            if not plain["has_stripped_fields"] and "non_exhaustive" not in self.item["attrs"]:
                yield self.construct(self.path, fields)

    def variants(self) -> Iterator[str]:
        variants = self.items(self.inner["variants"])
        kinds = [variant["inner"]["variant"]["kind"] for variant in variants]
        number = 0
        for variant, kind in zip(variants, kinds, strict=True):
            path = f"{self.path}::{variant['name']}"
            if kind == "plain":
                yield f"let _ = {path};"
            elif "tuple" in kind:
                yield f"let _ = {path};"
                yield self.construct(path, self.items(kind["tuple"]))
            else:
                yield self.construct(path, self.items(kind["struct"]["fields"]))
            if all(each == "plain" for each in kinds):
                given = variant["inner"]["variant"]["discriminant"]
                number = int(given["value"]) if given else number
                yield f"assert!({path} as isize == {number});"
                number += 1
        if "non_exhaustive" not in self.item["attrs"]:
            declared, own = self.own_type()
            arms = " ".join(f"{self.path}::{each['name']} {{ .. }} => ()," for each in variants)
            yield f"fn every{declared}(value: {own}) {{ match value {{ {arms} }} }}"

    def impls(self) -> Iterator[str]:
        for item in self.items(self.inner["impls"]):
            impl = item["inner"]["impl"]
            if impl["trait"] is None:
                yield from self.members(impl)
            elif not impl["blanket_impl"] and not impl["is_negative"]:
                yield from self.trait_impl(impl)

    def members(self, impl: Json) -> Iterator[str]:
        self.syntax.self_type = self.syntax.type(impl["for"])
        for member in self.items(impl["items"]):
            path = f"<{self.syntax.self_type}>::{member['name']}"
            if kind_of(member) == "function":
                yield self.function(path, member["inner"]["function"], impl["generics"])
            else:
                type_ = self.syntax.type(member["inner"]["assoc_const"]["type"])
                yield f"let _: {type_} = {path};"

    def trait_impl(self, impl: Json) -> Iterator[str]:
        """A function that returns the type as `impl Trait`."""
        if impl["trait"]["path"].split("::")[-1] in UNSTABLE_TRAITS:
            return
        self.syntax.self_type = self.syntax.type(impl["for"])
        associated = tuple(
            f"{member['name']} = {self.syntax.type(member['inner']['assoc_type']['type'])}"
            for member in self.items(impl["items"])
            if kind_of(member) == "assoc_type"
        )
        trait = self.syntax.path(impl["trait"], associated)
        generics = impl["generics"]
        if impl["is_synthetic"]:
            # rustdoc leaves the type's own bounds out of the impls of auto traits.
            generics = {**generics, "params": self.inner["generics"]["params"]}
        try:
            parameters, clause = self.syntax.generics(generics)
            type_ = self.syntax.self_type
        except UnnameableError:
            # The impl's conditions are on private types, so pin it for the default parameters.
            parameters, type_ = self.own_type()
            clause = ""
        yield f"fn is{parameters}(value: {type_}) -> impl {trait}{clause} {{ value }}"

    def trait(self) -> Iterator[str]:
        members = self.items(self.inner["items"])
        self.syntax.self_type = "T"
        for bound in self.inner["bounds"]:
            try:
                implied = self.syntax.bound(bound)
            except UnnameableError:
                continue
            yield f"fn implies<T: {self.path}>(value: T) -> impl Sized + {implied} {{ value }}"
        for member in members:
            if kind_of(member) == "assoc_const":
                type_ = self.syntax.type(member["inner"]["assoc_const"]["type"])
                yield f"fn read<T: {self.path}>() -> {type_} {{ T::{member['name']} }}"
        if self.inner["is_dyn_compatible"]:
            yield f"fn object(value: &dyn {self.path}) {{}}"
        if self.item["name"] not in SEALED_TRAITS:
            methods = " ".join(self.method(member) for member in members)
            yield f"struct Theirs; impl {self.path} for Theirs {{ {methods} }}"
        for item in self.items(self.inner["implementations"]):
            yield from self.trait_impl(item["inner"]["impl"])

    def method(self, member: Json) -> str:
        """A user's implementation of a trait's method."""
        self.syntax.self_type = "Self"
        signature = self.signature(member["inner"]["function"]).replace("(this:", "(self:")
        return f"fn {member['name']}{signature} {{ loop {{}} }}"


def main(folder: Path) -> None:
    crates = {path.stem: json.loads(path.read_text()) for path in folder.glob("wifi_ldpc*.json")}
    facade = crates["wifi_ldpc"]
    found = list(exports(crates, "wifi_ldpc", facade["index"][str(facade["root"])], "wifi_ldpc"))
    public = {(each["crate"], each["item"]["name"]): each["path"] for each in found}
    print(HEADING)
    for each in sorted(found, key=lambda each: each["path"]):
        crate = crates[each["crate"]]
        print(f"// {each['path']}")
        for line in Pins(crate, Syntax(crate, public), each["path"], each["item"]).lines():
            print(f"const _: () = {{ {line} }};")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
