#include "transform/revision.h"

#include "check/finder.h"
#include "core/print.h"
#include "transform/splice.h"

void revision_extend(Revision *revision, const Revision *later) {
    FOR_EACH (MapEntry, entry, later->definitions.entries) {
        map_put(&revision->definitions, entry.key, entry.value);
    }
    LIST_APPEND(revision->ops, later->ops);
    LIST_APPEND(revision->sorts, later->sorts);
    LIST_APPEND(revision->props, later->props);
    LIST_APPEND(revision->removed_ops, later->removed_ops);
    LIST_APPEND(revision->removed_props, later->removed_props);
}

typedef struct Assembly {
    Finder finder;
    HomeList homes;
    Map named; // a spec's name -> Written *
    bool has_clash;
    Text text;
} Assembly;

static void add_range(Text *text, const Source *source, int start, int end) {
    text_add_bytes(text, source->text + start, (size_t)(end - start));
}

// The spec, edited if it is a home, after the comments and blank lines in front of it.
static void add_spec(Assembly *assembly, const Written *written) {
    const Source *source = written->file->source;
    const Map *specs = &written->file->specs;
    int index = map_index(specs, written->syntax->name.text);
    int start =
        index ? ((const Written *)specs->entries.items[index - 1].value)->syntax->extent.end : 0;
    Extent extent = written->syntax->extent;
    add_range(&assembly->text, source, start, extent.start);
    FOR_EACH (Home *, home, assembly->homes) {
        if (home->spec->name == written->syntax->name.text) {
            text_add(&assembly->text, splice_spec(home));
            return;
        }
    }
    add_range(&assembly->text, source, extent.start, extent.end);
}

static void follow_uses(Assembly *assembly, const Written *written);

// Copies in the spec of this name if it is in another of the user's files.
static void follow(Assembly *assembly, SpecFile *from, Word name) {
    const Written *written = finder_find(&assembly->finder, from, name);
    if (!written || map_has(&assembly->named, name.text)) {
        assembly->has_clash |= !written || map_get(&assembly->named, name.text) != written;
        return;
    }
    map_put(&assembly->named, name.text, written);
    if (!written->file->is_library) {
        follow_uses(assembly, written);
        add_spec(assembly, written);
        text_add(&assembly->text, "\n\n");
    }
}

static void follow_uses(Assembly *assembly, const Written *written) {
    FOR_EACH (UseSyntax *, use, written->syntax->uses) {
        follow(assembly, written->file, use->name);
        // A formal spec is one that the instantiated spec uses.
        FOR_EACH (WordPair, pair, use->specs) {
            follow(assembly, written->file, pair.to);
        }
    }
}

// NULL if two specs of one name would meet in the file.
static const char *assemble(const Document *document, const LoadOptions *options, HomeList homes) {
    Assembly assembly = {.finder = {.options = options, .diagnostics = NEW(Diagnostics)},
                         .homes = homes};
    SpecFile *main = finder_add(&assembly.finder, document->source);
    assembly.named = map_copy(&main->specs);
    FOR_EACH (MapEntry, entry, main->specs.entries) {
        follow_uses(&assembly, entry.value);
    }
    int end = 0;
    FOR_EACH (MapEntry, entry, main->specs.entries) {
        add_spec(&assembly, entry.value);
        end = ((const Written *)entry.value)->syntax->extent.end;
    }
    add_range(&assembly.text, document->source, end, document->source->length);
    return assembly.has_clash ? NULL : text_string(&assembly.text);
}

// The text's document as it loads where no other file is.
static Document *reload(const char *text, Diagnostics *diagnostics) {
    *diagnostics = (Diagnostics){0};
    return text ? load_source(source_of_text("<result>/result.aspik", text), &(LoadOptions){0},
                              diagnostics)
                : NULL;
}

static const char *explicit_text(Op *op, const Definition *definition) {
    Text text = {0};
    print_definition(&text, op, definition, (PrintOptions){.is_explicit = true});
    return text_string(&text);
}

// Whether the reader gave the op's definition the sorts that it was printed with.
static bool came_back(const Home *home, Op *op, const Spec *again) {
    Translation *translation = &home->added.renaming->translation;
    Op *copy = op_translate(op, translation);
    const char *declaration = declaration_text(copy);
    FOR_EACH (Op *, read, again->own.ops) {
        if (read->name == copy->name && read->definition &&
            string_equal(declaration_text(read), declaration)) {
            const Definition *printed =
                definition_translate(revision_definition(home->added.revision, op), translation);
            return string_equal(explicit_text(copy, printed),
                                explicit_text(read, read->definition));
        }
    }
    return false;
}

static bool all_came_back(const Home *home, const Document *document) {
    OpList printed = {0};
    LIST_APPEND(printed, home->added.ops);
    FOR_EACH (MapEntry, entry, home->added.revision->definitions.entries) {
        if (((const Op *)entry.key)->spec == home->spec) {
            LIST_PUSH(printed, (Op *)entry.key);
        }
    }
    FOR_EACH (Spec *, again, document->specs) {
        for (int i = 0; i < printed.count && again->name == home->spec->name; i++) {
            if (printed.items[i]->kind == OP_DEFINED && !came_back(home, printed.items[i], again)) {
                return false;
            }
        }
    }
    return true;
}

static const char *text_in_place(const Revision *revision, const Document *document, Spec *spec,
                                 const LoadOptions *options) {
    Renaming renaming = renaming_new();
    FOR_EACH (Spec *, other, document->specs) {
        renaming_reserve(&renaming, other->own);
    }
    renaming_reserve(&renaming, spec_contents(spec));
    HomeList homes = {0};
    if (!placement_can_edit(spec) || !placement_find(revision, spec, &renaming, &homes)) {
        return NULL;
    }
    const char *text = assemble(document, options, homes);
    const Document *again = reload(text, NEW(Diagnostics));
    bool is_exact = again;
    FOR_EACH (Home *, home, homes) {
        home->added.is_explicit = !again || !all_came_back(home, again);
        is_exact = is_exact && !home->added.is_explicit;
    }
    if (is_exact) {
        return text;
    }
    text = assemble(document, options, homes);
    return reload(text, NEW(Diagnostics)) ? text : NULL;
}

const char *revision_text(const Revision *revision, const Document *document, Spec *spec,
                          const LoadOptions *options, Diagnostics *diagnostics) {
    const char *text = text_in_place(revision, document, spec, options);
    if (text) {
        return text;
    }
    text = sections_whole_spec(revision, spec, true);
    Diagnostics faults = {0};
    if (reload(text, &faults)) {
        return text;
    }
    Diagnostic *error =
        report_error(diagnostics, spec->span, "the changed spec cannot be written as ASPIK");
    FOR_EACH (Diagnostic *, fault, faults.list) {
        if (fault->severity == SEVERITY_ERROR && !error->notes.count) {
            diagnostic_note(error, "%s", fault->message);
        }
    }
    return NULL;
}
