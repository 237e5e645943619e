// Includes and declarations.
#include "check/rec/rec.h"

#include "check/declarations.h"
#include "check/finder.h"
#include "check/rec/rec_terms.h"

// A file may be included many times, so the text can be far larger than any one file.
enum { INCLUDES_MOST = 10000 };

typedef struct Includer {
    RecText text;
    const LoadOptions *options;
    Map open;  // the identities of the files being read, outermost first -> their paths
    Map paths; // of every file read
    long bytes;
    int count;
} Includer;

static void add_source(Includer *includer, Source *source) {
    int depth = includer->open.entries.count;
    map_put(&includer->open, file_identity(source->path), source->path);
    map_add(&includer->paths, name_intern(source->path));
    includer->bytes += source->length;
    rec_add_source(&includer->text, source);
    map_truncate(&includer->open, depth);
}

static void report_cycle(Includer *includer, Span name, int first) {
    StringList paths = {0};
    for (int index = first; index < includer->open.entries.count; index++) {
        LIST_PUSH(paths, includer->open.entries.items[index].value);
    }
    LIST_PUSH(paths, includer->open.entries.items[first].value);
    report_error(includer->text.diagnostics, name, "a cycle of `#include`: %s",
                 string_join(paths, " includes "));
}

static void include(void *context, Span name) {
    Includer *includer = context;
    Diagnostics *diagnostics = includer->text.diagnostics;
    const char *path = find_file(span_text(name), name.source, includer->options);
    int open_at = path ? map_index(&includer->open, file_identity(path)) : -1;
    if (!path) {
        diagnostic_note(report_error(diagnostics, name, "cannot find %s", span_text(name)),
                        "it is not beside this file; name its folder with -I");
    } else if (open_at >= 0) {
        report_cycle(includer, name, open_at);
    } else if (++includer->count > INCLUDES_MOST || includer->bytes > SOURCE_BYTES_MOST) {
        report_limit(diagnostics, name, "more is included than the limit of %d files or %d MB",
                     INCLUDES_MOST, SOURCE_BYTES_MOST >> 20);
    } else {
        Source *source = source_read(path, diagnostics);
        if (source) {
            add_source(includer, source);
        }
    }
}

static Span word_span(const RecLine *line, Word word) {
    return span_of(line->span.source, word.extent);
}

static Sort *find_sort(RecNames *names, const RecLine *line, Word name) {
    Sort *sort = map_get(&names->sorts, name.text);
    if (!sort && !diagnostics_are_full(names->diagnostics)) {
        diagnostic_suggest(
            report_error(names->diagnostics, word_span(line, name), "unknown sort `%s`", name.text),
            name.text, names_in(&names->sorts));
    }
    return sort;
}

static void report_twice(RecNames *names, const RecLine *line, Word name) {
    report_error(names->diagnostics, word_span(line, name), "`%s` is declared twice", name.text);
}

static void declare_sorts(RecNames *names, Spec *spec, const RecLine *line) {
    FOR_EACH (Word, name, line->names) {
        if (map_has(&names->sorts, name.text)) {
            report_twice(names, line, name);
            continue;
        }
        Sort *sort = sort_new(name.text);
        sort->prefix_only = true;
        sort->spec = spec;
        sort->span = word_span(line, name);
        map_put(&names->sorts, name.text, sort);
        LIST_PUSH(spec->own.sorts, sort);
    }
}

// The format forbids overloading, but by argument sorts it does no harm.
static void declare_op(RecNames *names, Spec *spec, const RecLine *line) {
    Word name = line->names.items[0];
    SortList arguments = {0};
    bool is_sound = true;
    FOR_EACH (Word, argument, line->arguments) {
        LIST_PUSH(arguments, find_sort(names, line, argument));
        is_sound &= LIST_LAST(arguments) != NULL;
    }
    Sort *result = find_sort(names, line, line->sort);
    if (!result || !is_sound) {
        return;
    }
    if (!map_has(&names->ops, name.text)) {
        map_put(&names->ops, name.text, NEW(OpList));
    }
    OpList *namesakes = map_get(&names->ops, name.text);
    FOR_EACH (Op *, other, *namesakes) {
        if (sorts_are_same(other->arguments, arguments)) {
            report_twice(names, line, name);
            return;
        }
    }
    Op *op = op_new(name.text, arguments, result);
    op->spec = spec;
    op->span = word_span(line, name);
    if (line->section == REC_CONSTRUCTORS) {
        sort_add_constructor(op);
    }
    LIST_PUSH(*namesakes, op);
    LIST_PUSH(spec->own.ops, op);
    LIST_PUSH(spec->visible, op);
}

static void declare_variables(RecNames *names, const RecLine *line) {
    Sort *sort = find_sort(names, line, line->sort);
    FOR_EACH (Word, name, line->names) {
        Sort *earlier = map_get(&names->variables, name.text);
        if (sort && earlier && earlier != sort) {
            report_twice(names, line, name);
        }
        map_put(&names->variables, name.text, sort);
    }
}

static void declare(RecNames *names, Spec *spec, const RecText *text) {
    FOR_EACH (RecLine *, line, text->lines) {
        if (line->section == REC_SORTS) {
            declare_sorts(names, spec, line);
        }
    }
    FOR_EACH (RecLine *, line, text->lines) {
        if (line->section == REC_CONSTRUCTORS || line->section == REC_OPERATIONS) {
            declare_op(names, spec, line);
        } else if (line->section == REC_VARIABLES) {
            declare_variables(names, line);
        }
    }
}

static void define(RecNames *names, Document *document, const RecText *text) {
    Spec *spec = document->specs.items[0];
    Map rules = {0}; // Op * -> RewriteRuleList *
    FOR_EACH (Op *, op, spec->own.ops) {
        if (op->kind == OP_LOOSE) {
            map_put(&rules, op, NEW(RewriteRuleList));
        }
    }
    for (int index = 0; index < text->lines.count && !diagnostics_are_full(names->diagnostics);
         index++) {
        const RecLine *line = text->lines.items[index];
        RewriteRule rule;
        Op *op = line->section == REC_RULES ? rec_check_rule(names, line, &rule) : NULL;
        if (op) {
            RewriteRuleList *own = map_get(&rules, op);
            LIST_PUSH(*own, rule);
        } else if (line->section == REC_EVALUATIONS) {
            LIST_PUSH(document->evaluations, rec_check_term(names, line));
        }
    }
    OpList helpers = {0};
    FOR_EACH (MapEntry, entry, rules.entries) {
        rules_define((Op *)entry.key, *(RewriteRuleList *)entry.value, &helpers);
    }
    LIST_APPEND(spec->own.ops, helpers);
}

static void check_frame(const RecText *text, Source *source) {
    if (!text->name) {
        report_error(text->diagnostics, (Span){source, 0, 0}, "expected `REC-SPEC NAME`");
    } else if (text->section != REC_ENDED) {
        int end = source->length - (source->length > 0 && source->text[source->length - 1] == '\n');
        report_error(text->diagnostics, (Span){source, end, end},
                     "expected `END-SPEC`, found the end of the text");
    }
}

Document *rec_load(Source *source, const LoadOptions *options, Diagnostics *diagnostics) {
    int errors_before = diagnostics->error_count;
    Includer includer = {.options = options};
    includer.text = (RecText){.include = include, .context = &includer, .diagnostics = diagnostics};
    add_source(&includer, source);
    if (diagnostics->error_count == errors_before) {
        check_frame(&includer.text, source);
    }
    if (diagnostics->error_count > errors_before) {
        return NULL;
    }
    Spec *spec = spec_new(includer.text.name, (Span){source, 0, source->length});
    Document *document = NEW(Document);
    *document = (Document){
        .format = FORMAT_REC, .source = source, .dependencies = names_in(&includer.paths)};
    LIST_PUSH(document->specs, spec);
    RecNames names = {.diagnostics = diagnostics};
    declare(&names, spec, &includer.text);
    if (diagnostics->error_count == errors_before) {
        report_sorts_without_values(spec->own.sorts, diagnostics);
        define(&names, document, &includer.text);
    }
    return diagnostics->error_count == errors_before ? document : NULL;
}
