#include "web/views.h"

#include "check/finder.h"
#include "core/call_graph.h"
#include "core/print.h"

#include <stdlib.h>
#include <string.h>

enum {
    OPS_SHOWN_MOST = 60,
    CONTEXT_LINES = 3,
    MARKED_SIZE_MOST = 5000, // each mark has a path, so marking is quadratic in the depth
    MARKED_DEPTH_MOST = 200,
};

const char *path_text(Path path) {
    StringList indexes = {0};
    FOR_EACH (int, index, path) {
        LIST_PUSH(indexes, string_format("%d", index));
    }
    return string_join(indexes, ".");
}

Path path_of_text(const char *text) {
    Path path = {0};
    while (*text) {
        size_t digits = strspn(text, "0123456789");
        LIST_PUSH(path, digits > 0 && digits < 9 ? (int)strtol(text, NULL, 10) : -1);
        text += digits + (text[digits] != '\0');
    }
    return path;
}

static void append(json_t *array, json_t *item) {
    json_array_append_new(array, item);
}

static void set(json_t *object, const char *key, json_t *value) {
    json_object_set_new(object, key, value);
}

// The whole lines around the span, cut in three at its ends.
static json_t *view_excerpt(Span span) {
    const char *text = span.source->text;
    int first_line = span_position(span).line;
    int start = span.start;
    for (int lines = 0; start > 0 && (text[start - 1] != '\n' || ++lines <= CONTEXT_LINES);
         start--) {
        first_line -= text[start - 1] == '\n';
    }
    int line_end = span.start + (int)strcspn(text + span.start, "\n");
    int marked_end = span.end < line_end ? span.end : line_end;
    int end = line_end;
    for (int lines = 0; text[end] && (text[end] != '\n' || ++lines <= CONTEXT_LINES);) {
        end++;
    }
    return json_pack("{s:i, s:o, s:o, s:o}", "first_line", first_line, "before",
                     json_of_string(span_text((Span){span.source, start, span.start})), "marked",
                     json_of_string(span_text((Span){span.source, span.start, marked_end})),
                     "after", json_of_string(span_text((Span){span.source, marked_end, end})));
}

json_t *view_diagnostics(const Diagnostics *diagnostics) {
    json_t *array = json_of_diagnostics(diagnostics);
    for (int i = 0; i < diagnostics->list.count; i++) {
        Span span = diagnostics->list.items[i]->span;
        if (span.source) {
            set(json_array_get(array, (size_t)i), "excerpt", view_excerpt(span));
        }
    }
    return array;
}

typedef struct MarkedText {
    const char *text;
    MarkList marks;
    int next_mark;
} MarkedText;

static void append_slice(json_t *parts, const char *text, int start, int end) {
    if (start < end) {
        append(parts, json_of_string(string_slice(text + start, (size_t)(end - start))));
    }
}

// The text from `start` to `end`, as strings and nested subterms.
static json_t *view_parts(MarkedText *marked, int start, int end) {
    json_t *parts = json_array();
    while (marked->next_mark < marked->marks.count &&
           marked->marks.items[marked->next_mark].start < end) {
        Mark mark = marked->marks.items[marked->next_mark++];
        if (mark.path.count <= MARKED_DEPTH_MOST) {
            append_slice(parts, marked->text, start, mark.start);
            json_t *inner = view_parts(marked, mark.start, mark.end);
            append(parts, json_pack("{s:s, s:o, s:o}", "path", path_text(mark.path), "sort",
                                    json_of_string(mark.term->sort->name), "parts", inner));
            start = mark.end;
        }
    }
    append_slice(parts, marked->text, start, end);
    return parts;
}

static json_t *view_definition(View view, Op *op, const Definition *definition) {
    if (!definition) {
        return json_null();
    }
    Text text = {0};
    MarkedText marked = {0};
    bool is_marked = definition->body->size <= MARKED_SIZE_MOST;
    print_definition(
        &text, op, definition,
        (PrintOptions){.width = view.width, .marks = is_marked ? &marked.marks : NULL});
    marked.text = text_string(&text);
    return view_parts(&marked, 0, (int)text.length);
}

static json_t *view_change(View view, Change change) {
    return json_pack("{s:o, s:o, s:o, s:s}", "op",
                     json_of_string(derivation_op_name(view.workspace->derivation, change.op)),
                     "before", view_definition(view, change.op, change.before), "after",
                     view_definition(view, change.op, change.after), "path",
                     path_text(change.path));
}

json_t *view_reply(View view, const Reply *reply) {
    json_t *changes = json_array();
    FOR_EACH (Change, change, reply->changes) {
        append(changes, view_change(view, change));
    }
    return json_pack("{s:b, s:o, s:o, s:o, s:o, s:o}", "is_accepted", reply->status == EXIT_DONE,
                     "diagnostics", view_diagnostics(&reply->diagnostics), "step",
                     json_of_string(reply->step), "changes", changes, "grounds",
                     json_of_strings(reply->grounds), "text", json_of_string(reply->text));
}

json_t *view_offers(OfferList offers) {
    json_t *array = json_array();
    FOR_EACH (Offer, offer, offers) {
        append(array, json_pack("{s:s, s:s, s:o, s:o}", "kind", offer_kind_name(offer.kind), "path",
                                path_text(offer.path), "label", json_of_string(offer.label), "line",
                                json_of_string(offer.line)));
    }
    return array;
}

json_t *view_history(View view, Op *op) {
    History history = derivation_history(view.workspace->derivation, op);
    json_t *versions = json_array();
    const Definition *before = NULL;
    FOR_EACH (Version, version, history.versions) {
        Path path = before ? definitions_difference(before, version.definition) : (Path){0};
        append(versions,
               json_pack("{s:o, s:o}", "step", json_of_string(version.step), "change",
                         view_change(view, (Change){op, before, version.definition, path})));
        before = version.definition;
    }
    return json_pack("{s:i, s:o}", "current", history.current, "versions", versions);
}

static json_t *view_op(View view, Op *op, bool is_own) {
    Derivation *derivation = view.workspace->derivation;
    History history = derivation_history(derivation, op);
    return json_pack("{s:o, s:o, s:o, s:b, s:i, s:i, s:o}", "name",
                     json_of_string(derivation_op_name(derivation, op)), "declaration",
                     json_of_string(declaration_text(op)), "spec",
                     json_of_string(op->spec ? op->spec->name : NULL), "is_own", is_own, "version",
                     history.current, "version_count", history.versions.count, "definition",
                     view_definition(view, op, derivation_definition(derivation, op)));
}

// The spec's own ops, then what they call, then the rest from the nearest spec on.
static OpList ops_by_interest(OpList own, OpList all) {
    OpList ordered = {0};
    LIST_APPEND(ordered, own);
    if (own.count == 0 && all.count > 0) {
        LIST_PUSH(ordered, LIST_LAST(all));
    }
    ordered = ops_reached(NULL, ordered);
    Map unplaced = {0};
    while (all.count > 0) {
        map_add(&unplaced, LIST_POP(all));
    }
    FOR_EACH (MapEntry, entry, unplaced.entries) {
        LIST_PUSH(ordered, entry.value);
    }
    OpList result = {0};
    FOR_EACH (Op *, op, ordered) {
        if (map_get(&unplaced, op)) {
            map_put(&unplaced, op, NULL);
            LIST_PUSH(result, op);
        }
    }
    return result;
}

static void add_ops(json_t *state, View view, const char *filter) {
    OpList own = derivation_ops(view.workspace->derivation, false);
    OpList ops = ops_by_interest(own, derivation_ops(view.workspace->derivation, true));
    json_t *shown = json_array();
    const char *wanted = name_lower(filter);
    int matching = 0;
    FOR_EACH (Op *, op, ops) {
        if (strstr(name_lower(op->name), wanted) && matching++ < OPS_SHOWN_MOST) {
            append(shown, view_op(view, op, op_index < own.count));
        }
    }
    set(state, "ops", shown);
    set(state, "hidden_op_count", json_integer(matching - (json_int_t)json_array_size(shown)));
}

static json_t *view_steps(ReplyList replies) {
    StringList lines = {0};
    FOR_EACH (const Reply *, reply, replies) {
        LIST_PUSH(lines, reply->step);
    }
    return json_of_strings(lines);
}

json_t *view_state(View view, const char *filter) {
    const Workspace *workspace = view.workspace;
    Derivation *derivation = workspace->derivation;
    Diagnostics diagnostics = {0};
    diagnostics_append(&diagnostics, &workspace->diagnostics);
    diagnostics_append(&diagnostics, &workspace->refusal);
    json_t *state =
        json_pack("{s:I, s:o, s:o, s:o, s:o, s:o, s:[], s:i}", "revision",
                  (json_int_t)workspace->revision, "file", json_of_string(workspace->options.path),
                  "script", json_of_string(workspace->options.script_path), "spec",
                  json_of_string(derivation ? workspace->spec->name : NULL), "diagnostics",
                  view_diagnostics(&diagnostics), "stalled", json_of_strings(workspace->stalled),
                  "ops", "hidden_op_count", 0);
    set(state, "steps", view_steps(derivation ? derivation_steps(derivation) : (ReplyList){0}));
    set(state, "undone",
        view_steps(derivation ? derivation_undone_steps(derivation) : (ReplyList){0}));
    if (derivation) {
        add_ops(state, view, filter);
    }
    return state;
}
