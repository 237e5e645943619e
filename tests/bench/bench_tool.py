#!/usr/bin/env python3
"""Times the tool itself: start-up, lines checked in a second, and how cost grows with size."""
import harness

OPS = """\
      len{n}, sum{n}: list -> nat
      insert{n}: nat list -> list
"""
PROPS = "    longer{n}: all x in nat, l in list: len{n}(insert{n}(x, l)) = len{n}(l) + 1\n"
CLAUSES = """\
    len{n}([]) = 0
    len{n}(put(_, r)) = 1 + len{n}(r)
    sum{n}(l) = case l is
      | empty: {n}
      | put(x, r): let s = sum{n}(r) in if s > 100 then s mod 7 else x + s esac
    insert{n}(x, l) =
      if empty?(l) or x <= first(l) then put(x, l)
      else put(first(l), insert{n}(x, rest(l)))
"""
USE = "use LIST(ELEM -> NAT sorts elem = nat)"


def spec(ops, clauses, props=""):
    return f"spec A\n  {USE}\n  ops\n{ops}{props}spec body\n  define ops\n{clauses}endspec\n"


def typical(groups):
    """Declarations, props and clauses as people write them, eleven lines to a group."""
    def repeated(text):
        return "".join(text.format(n=n) for n in range(groups))

    return spec(repeated(OPS), repeated(CLAUSES), "  props\n" + repeated(PROPS))


def many_ops(count):
    return spec("".join(f"f{n}: nat -> nat\n" for n in range(count)),
                "".join(f"f{n}(x) = if x = 0 then {n} else f{(n + 1) % count}(x - 1)\n"
                        for n in range(count))), "f0(5)"


def long_list(count):
    return spec("c: -> list\n", f"c = {list(range(count))}\n"), "length(c)"


def long_chain(count):
    branches = "".join(f"if x = {n} then {n + 1} else\n" for n in range(count))
    return spec("f: nat -> nat\n", f"f(x) = {branches} 0\n"), f"f({count - 1})"


def many_clauses(count):
    clauses = "".join(f"f({n}) = {n + 1}\n" for n in range(count))
    return spec("f: nat -> nat\n", f"{clauses}f(_) = 0\n"), f"f({count - 1})"


GROWTH = [("ops", many_ops, 1000), ("list elements", long_list, 100000),
          ("else if", long_chain, 1000), ("clauses", many_clauses, 1000)]


def seconds(command, text, *arguments, repeats=harness.REPEATS):
    path = harness.fresh_path("a.aspik")
    path.write_text(text)
    run = harness.best_of([harness.ASPIK, command, path, *arguments], repeats, cwd=path.parent)
    return run.seconds if run.ok else run.failure()


def show_speed():
    start = seconds("check", f"spec A {USE} endspec", repeats=20)
    text = typical(20000)
    lines, used = text.count("\n"), seconds("check", text)
    harness.print_table("The tool's speed", ["measure", "result"], [
        ["start-up, with an instance of LIST", f"{1000 * start:.1f} ms"],
        [f"check, {lines} lines, {len(text) / 1e6:.1f} MB", f"{lines / used:,.0f} lines/s"]])


def growth_cell(command, make, size):
    times = []
    for text, term in map(make, (size, 10 * size)):
        arguments = {"check": [], "eval": [term], "compile": ["-o", "a.c"]}[command]
        times.append(seconds(command, text, *arguments))
        if isinstance(times[-1], str):
            return times[-1]
    return f"{times[0]:.3f} s, {times[1]:.3f} s ({times[1] / times[0]:.1f}x)"


def main():
    show_speed()
    commands = ["check", "eval", "compile"]
    harness.print_table("Cost at two sizes, ten times apart", ["input", *commands], [
        [f"{size:,} and {10 * size:,} {name}", *(growth_cell(c, make, size) for c in commands)]
        for name, make, size in GROWTH])


if __name__ == "__main__":
    main()
