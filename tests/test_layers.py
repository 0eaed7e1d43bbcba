"""The shape of the package: which way imports point, what is private, and what is documented."""

import ast
import graphlib
import inspect
import re
from collections import Counter
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import rash_explorer
from rash_explorer import experiments, lessons, plots, widgets
from tests.released.surface import arguments, members

LAYERS = "networks backends diffusion selection scenarios plots lessons experiments widgets cli"
RANK = {name: rank for rank, name in enumerate(LAYERS.split())}
PACKAGE = Path(rash_explorer.__file__).parent
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in RANK
    for path in (PACKAGE / layer).rglob("*.py")
}


@cache
def tree(module):
    return ast.parse(FILES[module].read_text("utf-8"))


def layer(module):
    return module.split(".")[1]


def imports(module, node=None):
    """Yield the modules that one imports, also lazily or for types, except inside ``plot``."""
    node = tree(module) if node is None else node
    if isinstance(node, ast.FunctionDef) and node.name == "plot":
        return
    if isinstance(node, ast.ImportFrom):
        package = module if FILES[module].stem == "__init__" else module.rpartition(".")[0]
        source = resolve_name("." * node.level + (node.module or ""), package)
        for alias in node.names:
            yield from [name for name in (f"{source}.{alias.name}", source) if name in FILES][:1]
    for child in ast.iter_child_nodes(node):
        yield from imports(module, child)


def test_no_import_points_upwards():
    edges = [(module, used) for module in FILES for used in imports(module)]
    assert len(edges) > len(FILES)
    assert [edge for edge in edges if RANK[layer(edge[1])] > RANK[layer(edge[0])]] == []


def test_there_is_no_import_circle():
    # This raises a CycleError that lists the circle.
    order = graphlib.TopologicalSorter({module: set(imports(module)) for module in FILES})
    assert len(list(order.static_order())) == len(FILES)


def test_no_package_reaches_into_the_private_members_of_another():
    def private(name):
        return name.startswith("_") and not name.startswith("__")

    defined, used = {name: set() for name in RANK}, set()
    for module in FILES:
        for node in ast.walk(tree(module)):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                defined[layer(module)].add(node.name)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined[layer(module)].add(node.id)
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in (
                "self",
                "cls",
            ):
                defined[layer(module)].add(node.attr)
            elif isinstance(node, ast.Attribute) and private(node.attr):
                used.add((module, node.attr))
            elif isinstance(node, ast.ImportFrom) and node.level:
                used |= {(module, alias.name) for alias in node.names if private(alias.name)}
    ours = set().union(*defined.values())
    assert sorted(use for use in used if use[1] in ours - defined[layer(use[0])]) == []


def test_file_names_tell_files_apart():
    # A command's file is named after the command.
    names = Counter(path.name for module, path in FILES.items() if layer(module) != "cli")
    assert [name for name, count in names.items() if count > 1] == ["__init__.py"]


def public_callables():
    for module in (rash_explorer, plots, experiments, lessons, widgets):
        for name in module.__all__:
            if callable(value := getattr(module, name)):
                yield name, value
            for member in members(value) if inspect.isclass(value) else ():
                held = getattr(value, member, None)
                if inspect.isfunction(held) or inspect.ismethod(held):
                    yield held.__qualname__, held


def test_every_public_callable_documents_its_arguments():
    missing = set()
    for name, value in public_callables():
        _, *sections = re.split(
            r"^(?:Parameters|Attributes)\n-+$", inspect.getdoc(value) or "", flags=re.M
        )
        terms = re.findall(r"^[*\w, ]+(?= :|$)", "\n".join(sections), flags=re.M)
        listed = {"self", *re.findall(r"\w+", " ".join(term for term in terms if term[0] != " "))}
        missing |= {f"{name}({each})" for each, _, _ in arguments(value) if each not in listed}
    assert sorted(missing) == []
