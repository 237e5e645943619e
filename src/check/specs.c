#include "check/specs.h"

#include "check/declarations.h"
#include "check/definitions.h"
#include "check/finder.h"
#include "check/instantiate.h"

typedef struct Loader {
    Finder finder;
    NameIndex *index;
    Copies copies;
    LIST(Written *) started; // the specs that wait for what they use, outermost first
    Diagnostics *diagnostics;
} Loader;

static Spec *check_spec(Loader *loader, Written *written);

static void report_cycle(Loader *loader, const Written *target, Span span) {
    StringList names = {0};
    FOR_EACH (Written *, waiting, loader->started) {
        if (waiting == target || names.count > 0) {
            LIST_PUSH(names, waiting->syntax->name.text);
        }
    }
    LIST_PUSH(names, target->syntax->name.text);
    report_error(loader->diagnostics, span, "a cycle of `use`: %s", string_join(names, " uses "));
}

static Spec *find_used(Loader *loader, SpecFile *from, Word name) {
    Written *written = finder_find(&loader->finder, from, name);
    if (written && written->progress == PROGRESS_STARTED) {
        report_cycle(loader, written, span_of(from->source, name.extent));
        return NULL;
    }
    return written ? check_spec(loader, written) : NULL;
}

static bool add_use(Loader *loader, Spec *spec, SpecFile *file, const UseSyntax *use) {
    Mapping mapping = {.use = use, .source = file->source};
    mapping.generic = find_used(loader, file, use->name);
    bool is_found = mapping.generic;
    FOR_EACH (WordPair, pair, use->specs) {
        LIST_PUSH(mapping.actuals, find_used(loader, file, pair.to));
        is_found &= LIST_LAST(mapping.actuals) != NULL;
    }
    if (!is_found) {
        return false;
    }
    Spec *used = mapping.generic;
    if (use->specs.count > 0) {
        PropList duties = {0};
        used = instantiate(&mapping, &loader->copies, &duties, loader->diagnostics);
        // An instantiation that is made twice has its duties once.
        FOR_EACH (Prop *, duty, duties) {
            bool is_new = true;
            FOR_EACH (Prop *, listed, spec->own.props) {
                is_new &= listed != duty;
            }
            if (is_new) {
                LIST_PUSH(spec->own.props, duty);
            }
        }
    }
    FOR_EACH (Spec *, actual, mapping.actuals) {
        specs_add(&spec->uses, actual);
    }
    specs_add(&spec->uses, used);
    return used;
}

static bool add_uses(Loader *loader, Spec *spec, Written *written) {
    Written *booleans = finder_bool(&loader->finder);
    if (written != booleans) {
        specs_add(&spec->uses, check_spec(loader, booleans));
    }
    bool is_sound = true;
    FOR_EACH (UseSyntax *, use, written->syntax->uses) {
        is_sound &=
            !diagnostics_are_full(loader->diagnostics) && add_use(loader, spec, written->file, use);
    }
    return is_sound;
}

// A spec with a wrong signature goes no further, as all that follows would be noise. One with only
// wrong clauses or props can be used, so that errors in its users are found too.
static Spec *build_spec(Loader *loader, Written *written) {
    SpecSyntax *syntax = written->syntax;
    Source *source = written->file->source;
    Diagnostics *diagnostics = loader->diagnostics;
    Spec *spec = spec_new(syntax->name.text, span_of(source, syntax->extent));
    if (!add_uses(loader, spec, written) ||
        !scope_has_room(loader->index, span_of(source, syntax->name.extent), diagnostics)) {
        return NULL;
    }
    scope_open(spec, loader->index);
    spec->scope->syntax = syntax;
    if (!declarations_check(spec, written->file->is_built_in, diagnostics)) {
        return NULL;
    }
    definitions_check(spec, diagnostics);
    props_check(spec, diagnostics);
    return spec;
}

static Spec *check_spec(Loader *loader, Written *written) {
    if (written->progress == PROGRESS_NONE && !diagnostics_are_full(loader->diagnostics)) {
        written->progress = PROGRESS_STARTED;
        LIST_PUSH(loader->started, written);
        written->spec = build_spec(loader, written);
        loader->started.count--;
        written->progress = PROGRESS_DONE;
    }
    return written->spec;
}

Document *specs_load(Source *source, const LoadOptions *options, Diagnostics *diagnostics) {
    Loader loader = {.finder = {.options = options, .diagnostics = diagnostics},
                     .index = NEW(NameIndex),
                     .diagnostics = diagnostics};
    int errors_before = diagnostics->error_count;
    SpecFile *file = finder_add(&loader.finder, source);
    if (file->source && file->specs.entries.count == 0) {
        report_error(diagnostics, (Span){source, 0, 0},
                     "the file holds only comments: expected `spec NAME ... endspec`");
    }
    Document *document = NEW(Document);
    *document = (Document){.format = FORMAT_ASPIK, .source = source};
    FOR_EACH (MapEntry, entry, file->specs.entries) {
        LIST_PUSH(document->specs, check_spec(&loader, entry.value));
    }
    if (diagnostics->error_count > errors_before || diagnostics_are_full(diagnostics)) {
        return NULL;
    }
    FOR_EACH (Spec *, spec, loader.index->specs) {
        if (!options || !options->only_checks) {
            scope_publish(spec);
        }
    }
    document->dependencies = loader.finder.paths;
    return document;
}
