#include "transform/sections.h"

#include "core/print.h"

#include <string.h>

enum { PAGE_WIDTH = 100, CLAUSE_INDENT = 4 };

const Definition *revision_definition(const Revision *revision, const Op *op) {
    const Definition *changed = map_get(&revision->definitions, op);
    return changed ? changed : op->definition;
}

// Starts a section's first line with its words, and later ones with as many spaces.
static void start_item(Text *text, const char *words, bool *is_started) {
    if (*is_started) {
        text_add_spaces(text, (int)strlen(words) + 3);
    } else {
        text_printf(text, "  %s ", words);
    }
    *is_started = true;
}

static void add_declarations(Text *text, const Sections *sections, bool are_private) {
    bool is_started = false;
    FOR_EACH (Op *, op, sections->ops) {
        const Op *copy = op_translate(op, &sections->renaming->translation);
        if (copy->is_private == are_private) {
            start_item(text, are_private ? "private ops" : "ops", &is_started);
            text_printf(text, "%s\n", declaration_text(copy));
        }
    }
}

static void add_props(Text *text, const Sections *sections, bool are_axioms) {
    bool is_started = false;
    Map labels = {0};
    FOR_EACH (Prop *, prop, sections->props) {
        if ((prop->spec && prop->role == PROP_AXIOM) != are_axioms) {
            continue;
        }
        const char *label = prop->name ? name_intern(renaming_legal(prop->name)) : NULL;
        label = label && map_add(&labels, label) ? label : string_format("prop_%d", prop_index + 1);
        text_printf(text, "%s    %s: ",
                    is_started   ? ""
                    : are_axioms ? "  axioms\n"
                                 : "  props\n",
                    label);
        is_started = true;
        print_formula(text, formula_translate(prop->formula, &sections->renaming->translation),
                      (PrintOptions){.width = PAGE_WIDTH,
                                     .indent = CLAUSE_INDENT + (int)strlen(label) + 2,
                                     .is_explicit = sections->is_explicit});
        text_add(text, "\n");
    }
}

void sections_add_header(Text *text, const Sections *sections) {
    StringList names = {0};
    FOR_EACH (Sort *, sort, sections->sorts) {
        LIST_PUSH(names, sort_translate(sort, &sections->renaming->translation)->name);
    }
    if (names.count) {
        text_printf(text, "  sorts %s\n", string_join(names, ", "));
    }
    add_declarations(text, sections, false);
    add_props(text, sections, true);
    add_props(text, sections, false);
}

void sections_add_body(Text *text, const Sections *sections) {
    add_declarations(text, sections, true);
    FOR_EACH (Sort *, sort, sections->sorts) {
        StringList names = {0};
        FOR_EACH (Op *, constructor, sort->constructors) {
            LIST_PUSH(names, op_translate(constructor, &sections->renaming->translation)->name);
        }
        if (names.count) {
            text_printf(text, "  constructors %s\n", string_join(names, ", "));
        }
    }
}

const char *sections_definition(const Sections *sections, Op *op, int indent) {
    Translation *translation = &sections->renaming->translation;
    Text text = {0};
    print_definition(&text, op_translate(op, translation),
                     definition_translate(revision_definition(sections->revision, op), translation),
                     (PrintOptions){.width = PAGE_WIDTH,
                                    .indent = indent,
                                    .is_explicit = sections->is_explicit});
    return text_string(&text);
}

static bool is_built_in(const Sort *sort) {
    return sort_is_number(sort) || sort == sort_bool() || sort->kind == SORT_TUPLE;
}

// The ops that callers see come first, so that they keep their names.
static void copy_everything(Sections *sections, Spec *spec) {
    const Revision *revision = sections->revision;
    Contents contents = spec_contents(spec);
    Map done = {0};
    FOR_EACH (Op *, op, revision->removed_ops) {
        map_add(&done, op);
    }
    FOR_EACH (Prop *, prop, revision->removed_props) {
        map_add(&done, prop);
    }
    FOR_EACH (Sort *, sort, contents.sorts) {
        if (!is_built_in(sort)) {
            LIST_PUSH(sections->sorts, sort);
        }
    }
    LIST_APPEND(sections->sorts, revision->sorts);
    renaming_copy_sorts(sections->renaming, sections->sorts);
    FOR_EACH (Sort *, sort, sections->sorts) {
        LIST_APPEND(sections->ops, sort->constructors);
    }
    const OpList sources[] = {spec->visible, contents.ops, revision->ops};
    for (int i = 0; i < COUNT_OF(sources); i++) {
        FOR_EACH (Op *, op, sources[i]) {
            if ((op->kind == OP_DEFINED || op->kind == OP_LOOSE) && map_add(&done, op)) {
                renaming_copy_op(sections->renaming, op);
                LIST_PUSH(sections->ops, op);
            }
        }
    }
    FOR_EACH (Prop *, prop, contents.props) {
        if (!map_has(&done, prop)) {
            LIST_PUSH(sections->props, prop);
        }
    }
    LIST_APPEND(sections->props, revision->props);
}

// Gives legal names to the variables of other formats. Translating is what collects them.
static void rename_variables(const Sections *sections) {
    Translation *translation = &sections->renaming->translation;
    FOR_EACH (Op *, op, sections->ops) {
        if (op->kind == OP_DEFINED) {
            definition_translate(revision_definition(sections->revision, op), translation);
        }
    }
    FOR_EACH (Prop *, prop, sections->props) {
        formula_translate(prop->formula, translation);
    }
    FOR_EACH (MapEntry, entry, translation->variables.entries) {
        const Term *image = entry.value;
        const char *name = image->variable->name;
        const char *legal = string_equal(name, "_") ? name : name_intern(renaming_legal(name));
        if (legal != name) {
            map_put(&translation->variables, entry.key, term_new_variable(legal, image->sort));
        }
    }
}

const char *sections_whole_spec(const Revision *revision, Spec *spec, bool is_explicit) {
    Renaming renaming = renaming_new();
    Sections sections = {.revision = revision, .renaming = &renaming, .is_explicit = is_explicit};
    copy_everything(&sections, spec);
    rename_variables(&sections);
    Text text = {0};
    bool is_plain = spec_syntax(spec);
    text_printf(&text, "spec %s\n  use NAT, INT\n",
                is_plain ? spec->name : renaming_legal(spec->name));
    sections_add_header(&text, &sections);
    text_add(&text, "spec body\n");
    sections_add_body(&text, &sections);
    const char *words = "  define ops\n";
    FOR_EACH (Op *, op, sections.ops) {
        if (op->kind == OP_DEFINED) {
            text_printf(&text, "%s    %s\n", words,
                        sections_definition(&sections, op, CLAUSE_INDENT));
            words = "";
        }
    }
    text_add(&text, "endspec\n");
    return text_string(&text);
}
