"""Random specs from seeds.

A shape is a function that adds sorts, ops and probes to a draft. Each file shape_*.py in this
folder is loaded, and registers its shapes with `@shape(weight)`:

    @shape(2)
    def countdown(draft):
        f = draft.declare("f", [NAT], NAT, counters=[0])
        step = terms.term(draft, NAT, terms.Scope({"n": NAT, "r": NAT}), depth=2)
        draft.define(f, f"{f('0')} = 1", f"{f('n + 1')} = let r = {f('n')} in {step}")

Probes that take the interpreter too many steps are left out, so a shape need not always end.
"""
import importlib
from dataclasses import dataclass
from pathlib import Path

from draft import Draft

SHAPES = {}  # name -> (function, weight)


@dataclass
class Sample:
    seed: int
    shape: str
    text: str  # its last spec uses the others
    spec: str
    probes: list


def shape(weight):
    def register(function):
        SHAPES[function.__name__] = (function, weight)
        return function
    return register


def load_shapes():
    for path in sorted(Path(__file__).parent.glob("shape_*.py")):
        importlib.import_module(path.stem)
    return SHAPES


def generate(seed, names=None):
    """The sample of this seed, in one of the named shapes or else in any."""
    names = sorted(names or SHAPES)
    draft = Draft(str(seed), seed)
    name, = draft.random.choices(names, [SHAPES[name][1] for name in names])
    SHAPES[name][0](draft)
    spec = draft.finish_spec()
    return Sample(seed, name, "\n".join(draft.finished), spec, draft.probes)
