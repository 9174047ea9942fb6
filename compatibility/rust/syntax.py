"""From the types in rustdoc's JSON back to Rust, by the paths that a user would write."""

from typing import Any

Json = dict[str, Any]


class UnnameableError(Exception):
    """A type or a trait that no user can name, such as a sealed one."""


class Syntax:
    """Writes the types of one crate. `public` maps (crate, name) to a path in `wifi_ldpc`."""

    def __init__(self, crate: Json, public: dict[tuple[str, str], str]) -> None:
        self.index = crate["index"]
        self.paths = crate["paths"]
        self.public = public
        self.self_type = "Self"

    def name(self, identifier: int) -> str:
        parts = self.paths[str(identifier)]["path"]
        crate, last = parts[0], parts[-1]
        if crate.startswith("wifi_ldpc"):
            if (crate, last) not in self.public:
                raise UnnameableError("::".join(parts))
            return self.public[crate, last]
        # Deeper modules are private, and their items are exported from the top one.
        root = "wifi_ldpc::bitvec" if crate == "bitvec" else "std"
        return f"{root}::{parts[1]}::{last}"

    def path(self, path: Json, more_arguments: tuple[str, ...] = ()) -> str:
        name = self.name(path["id"])
        arguments = path["args"] or {"angle_bracketed": {"args": [], "constraints": []}}
        if "parenthesized" in arguments:
            call = arguments["parenthesized"]
            inputs = ", ".join(map(self.type, call["inputs"]))
            return f"{name}({inputs}){self.returns(call['output'])}"
        written = [self.argument(each) for each in arguments["angle_bracketed"]["args"]]
        for constraint in arguments["angle_bracketed"]["constraints"]:
            value = self.argument(constraint["binding"]["equality"])
            written.append(f"{constraint['name']} = {value}")
        written += more_arguments
        return f"{name}<{', '.join(written)}>" if written else name

    def argument(self, argument: Json) -> str:
        if "type" in argument:
            return self.type(argument["type"])
        return str(argument.get("lifetime") or argument["const"]["expr"])

    def returns(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, type_: Json) -> str:
        ((kind, inner),) = type_.items()
        match kind:
            case "primitive":
                return str(inner)
            case "generic":
                return self.self_type if inner == "Self" else str(inner)
            case "resolved_path":
                # Some aliases are not exported, so write what they stand for.
                alias = self.index.get(str(inner["id"]), {}).get("inner", {}).get("type_alias")
                return self.type(alias["type"]) if alias else self.path(inner)
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                mutable = "mut " if inner["is_mutable"] else ""
                return f"&{lifetime}{mutable}{self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
        raise UnnameableError(kind)

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, bound: Json) -> str:
        if "outlives" in bound:
            return str(bound["outlives"])
        if "use" in bound:
            captured = [name for each in bound["use"] for name in each.values()]
            return f"use<{', '.join(captured)}>"
        maybe = "?" if bound["trait_bound"]["modifier"] == "maybe" else ""
        return maybe + self.path(bound["trait_bound"]["trait"])

    def generics(self, *scopes: Json) -> tuple[str, str]:
        """The `<...>` and the `where` clause of some nested scopes together."""
        lifetimes, others, predicates = [], [], []
        for scope in scopes:
            for parameter in scope["params"]:
                name, kind = parameter["name"], parameter["kind"]
                if "lifetime" in kind:
                    lifetimes.append(name)
                elif "const" in kind:
                    others.append(f"const {name}: {self.type(kind['const']['type'])}")
                elif not kind["type"]["is_synthetic"]:
                    bounds = self.bounds(kind["type"]["bounds"])
                    others.append(f"{name}: {bounds}" if bounds else name)
            for predicate in scope["where_predicates"]:
                bounded = predicate["bound_predicate"]
                predicates.append(f"{self.type(bounded['type'])}: {self.bounds(bounded['bounds'])}")
        parameters = f"<{', '.join(lifetimes + others)}>" if lifetimes or others else ""
        return parameters, f" where {', '.join(predicates)}" if predicates else ""
