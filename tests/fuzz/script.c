// Fuzzes `pt` scripts: how they are split, how operands are read, and the steps that they take.
#include "derive/script.h"
#include "derive/derivation.h"
#include "driver.h"

enum { COMMANDS_MOST = 6 };

static const char *const spec_text =
    "spec SAMPLE use NAT sorts list\n"
    "  ops nil: -> list  cons: nat list -> list  append: list list -> list\n"
    "      rev: list -> list  len: list -> nat  fac, fib: nat -> nat\n"
    "  props unit: all l in list: append(l, nil) = l\n"
    "spec body constructors nil, cons define ops\n"
    "  append(nil, k) = k  append(cons(x, r), k) = cons(x, append(r, k))\n"
    "  rev(nil) = nil  rev(cons(x, r)) = append(rev(r), [x])\n"
    "  len(l) = case l is | nil: 0 | cons(_, r): 1 + len(r) esac\n"
    "  fac(n) = if n = 0 then 1 else n * fac(n - 1)\n"
    "  fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)\n"
    "endspec\n";

const char *fuzz_file_name(void) {
    return "input.steps";
}

void fuzz_read(Source *source, Diagnostics *diagnostics) {
    static Document *document;
    LoadOptions options = {0};
    if (!document) {
        document = load_source(source_of_text("sample.aspik", spec_text), &options, diagnostics);
        REQUIRE(document);
    }
    Derivation *derivation =
        derivation_new(document, LIST_LAST(document->specs), options, (StringList){0});
    SpanList commands = script_commands(source);
    for (int index = 0; index < commands.count && index < COMMANDS_MOST; index++) {
        const Reply *reply = derivation_run(derivation, commands.items[index]);
        diagnostics_append(diagnostics, &reply->diagnostics);
    }
}
