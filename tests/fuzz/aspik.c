// Fuzzes the ASPIK reader and checker. What they accept has to be well formed.
#include "base/limits.h"
#include "core/subterms.h"
#include "driver.h"

const char *fuzz_file_name(void) {
    return "input.aspik";
}

static void require_closed(const Op *op) {
    const Definition *definition = op->definition;
    REQUIRE(definition->body->sort == op->result);
    FOR_EACH (Term *, parameter, definition->parameters) {
        REQUIRE(parameter->sort == op->arguments.items[parameter_index]);
    }
    TermList variables = term_variables(definition->body);
    FOR_EACH (Term *, variable, variables) {
        REQUIRE(terms_index(definition->parameters, variable) >= 0);
    }
}

// An instance that missed a sort or an op would still mention the generic spec's.
static void require_within(const Map *members, OpList ops) {
    FOR_EACH (Op *, op, ops) {
        REQUIRE(!op->spec || map_has(members, op->spec));
        REQUIRE(!op->result->spec || map_has(members, op->result->spec));
    }
}

static void require_sound(Spec *spec) {
    Map members = {0};
    SpecList closure = spec_closure(spec);
    FOR_EACH (Spec *, member, closure) {
        map_add(&members, member);
    }
    Contents contents = spec_contents(spec);
    require_within(&members, contents.ops);
    FOR_EACH (Op *, op, contents.ops) {
        if (op->definition) {
            require_closed(op);
            require_within(&members, term_ops(op->definition->body));
        }
    }
    FOR_EACH (Prop *, prop, contents.props) {
        REQUIRE(formula_variables(prop->formula).count == 0);
        require_within(&members, formula_ops(prop->formula));
    }
}

void fuzz_read(Source *source, Diagnostics *diagnostics) {
    Document *document = fuzz_load(source, diagnostics);
    if (document) {
        require_sound(LIST_LAST(document->specs));
    }
}
