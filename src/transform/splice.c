#include "transform/splice.h"

#include "syntax/tree.h"

#include <stdlib.h>
#include <string.h>

enum { CLAUSE_INDENT = 4, INDENT_MOST = 24 };

typedef struct Edit {
    Extent extent;
    const char *text;
    int order; // among the edits that start at one place
} Edit;

typedef struct Splicer {
    const Home *home;
    const SpecSyntax *syntax;
    const char *source;
    Map removed; // ops
    LIST(Edit) edits;
    LIST(Extent) gone; // the declarations, props and clauses that are deleted
    LIST(Extent) kept; // those that are not
} Splicer;

static void edit(Splicer *splicer, Extent extent, const char *text) {
    LIST_PUSH(splicer->edits, (Edit){extent, text, splicer->edits.count});
}

static int blanks_before(const char *source, int at) {
    int start = at;
    while (start > 0 && (source[start - 1] == ' ' || source[start - 1] == '\t')) {
        start--;
    }
    return at - start;
}

static bool starts_line(const char *source, int at) {
    at -= blanks_before(source, at);
    return at == 0 || source[at - 1] == '\n';
}

// An item that has its lines to itself takes them along.
static void delete_extent(Splicer *splicer, Extent extent) {
    const char *source = splicer->source;
    int end = extent.end + (int)strspn(source + extent.end, " \t");
    if (starts_line(source, extent.start) && source[end] == '\n') {
        extent = (Extent){extent.start - blanks_before(source, extent.start), end + 1};
    }
    edit(splicer, extent, "");
}

static void sort_item(Splicer *splicer, Extent extent, bool is_deleted) {
    if (is_deleted) {
        LIST_PUSH(splicer->gone, extent);
    } else {
        LIST_PUSH(splicer->kept, extent);
    }
}

static const char *with_followers(const Home *home, Op *leader, int indent) {
    StringList texts = {0};
    if (leader) {
        LIST_PUSH(texts, sections_definition(&home->added, leader, indent));
    }
    const OpList *followers = map_get(&home->followers, leader);
    for (int i = 0; followers && i < followers->count; i++) {
        LIST_PUSH(texts, sections_definition(&home->added, followers->items[i], indent));
    }
    return string_join(texts, string_format("\n%*s", indent, ""));
}

static void edit_clauses(Splicer *splicer) {
    const Revision *revision = splicer->home->added.revision;
    Map replaced = {0};
    FOR_EACH (Clause, clause, splicer->syntax->clauses) {
        Extent extent = {clause.head->extent.start, clause.body->extent.end};
        bool is_removed = map_has(&splicer->removed, clause.op);
        bool is_changed = !is_removed && map_has(&revision->definitions, clause.op);
        bool is_first = is_changed && map_add(&replaced, clause.op);
        sort_item(splicer, extent, is_removed || (is_changed && !is_first));
        if (is_first) {
            int column =
                span_position(span_of(splicer->home->spec->span.source, extent)).column - 1;
            edit(splicer, extent,
                 with_followers(splicer->home, clause.op,
                                column > INDENT_MOST ? CLAUSE_INDENT : column));
        }
    }
}

static bool holds(Extent extent, int at) {
    return extent.start <= at && at < extent.end;
}

static void edit_declaration(Splicer *splicer, const Declaration *declaration) {
    StringList names = {0};
    FOR_EACH (Word, name, declaration->names) {
        bool is_removed = false;
        FOR_EACH (MapEntry, entry, splicer->removed.entries) {
            is_removed |= holds(name.extent, ((const Op *)entry.key)->span.start);
        }
        if (!is_removed) {
            LIST_PUSH(names, name.text);
        }
    }
    sort_item(splicer, declaration->extent, !names.count);
    if (names.count && names.count < declaration->names.count) {
        edit(splicer, (Extent){declaration->extent.start, LIST_LAST(declaration->names).extent.end},
             string_join(names, ", "));
    }
}

static void edit_props(Splicer *splicer) {
    PropList removed = splicer->home->added.revision->removed_props;
    FOR_EACH (PropSyntax *, syntax, splicer->syntax->props) {
        bool is_removed = false;
        FOR_EACH (Prop *, prop, removed) {
            is_removed |=
                prop->spec == splicer->home->spec && holds(syntax->extent, prop->span.start);
        }
        sort_item(splicer, syntax->extent, is_removed);
    }
}

// A section that would be left empty goes as a whole.
static void delete_items(Splicer *splicer) {
    FOR_EACH (Extent, section, splicer->syntax->sections) {
        bool has_kept = false;
        for (int i = 0; i < splicer->kept.count && splicer->gone.count && !has_kept; i++) {
            has_kept = holds(section, splicer->kept.items[i].start);
        }
        FOR_EACH (Extent, item, splicer->gone) {
            if (holds(section, item.start)) {
                delete_extent(splicer, has_kept ? item : section);
                if (!has_kept) {
                    break;
                }
            }
        }
    }
}

// Puts whole lines in front of the word at this place.
static void insert_lines(Splicer *splicer, int at, const Text *lines) {
    if (!lines->length) {
        return;
    }
    bool is_first = starts_line(splicer->source, at);
    int start = at - blanks_before(splicer->source, at);
    edit(splicer, (Extent){start, is_first ? start : at},
         string_format("%s%s", is_first ? "" : "\n", text_string(lines)));
}

static void insert_sections(Splicer *splicer) {
    const Home *home = splicer->home;
    Text header = {0};
    Text body = {0};
    Text tail = {0};
    sections_add_header(&header, &home->added);
    sections_add_body(&body, &home->added);
    Extent words = splicer->syntax->body_words;
    bool has_followers = map_has(&home->followers, NULL);
    if (words.end == words.start) {
        text_printf(&tail, "%s%s%s", text_string(&header),
                    body.length || has_followers ? "spec body\n" : "", text_string(&body));
    } else {
        insert_lines(splicer, words.start, &header);
        if (body.length) {
            bool ends_line = splicer->source[words.end] == '\n';
            const char *lines = string_slice(body.bytes, body.length - 1);
            edit(splicer, (Extent){words.end, words.end},
                 string_format("\n%s%s", lines, ends_line ? "" : "\n "));
        }
    }
    if (has_followers) {
        text_printf(&tail, "  define ops\n    %s\n", with_followers(home, NULL, CLAUSE_INDENT));
    }
    insert_lines(splicer, splicer->syntax->extent.end - (int)strlen("endspec"), &tail);
}

static int compare_edits(const void *left, const void *right) {
    const Edit *first = left;
    const Edit *second = right;
    int distance = first->extent.start - second->extent.start;
    return distance ? distance : first->order - second->order;
}

const char *splice_spec(const Home *home) {
    Splicer splicer = {
        .home = home, .syntax = spec_syntax(home->spec), .source = home->spec->span.source->text};
    FOR_EACH (Op *, op, home->added.revision->removed_ops) {
        if (op->spec == home->spec) {
            map_add(&splicer.removed, op);
        }
    }
    insert_sections(&splicer);
    edit_clauses(&splicer);
    FOR_EACH (Declaration *, declaration, splicer.syntax->declarations) {
        edit_declaration(&splicer, declaration);
    }
    edit_props(&splicer);
    delete_items(&splicer);
    edit(&splicer, (Extent){splicer.syntax->extent.end, splicer.syntax->extent.end}, "");
    qsort(splicer.edits.items, (size_t)splicer.edits.count, sizeof(Edit), compare_edits);
    Text text = {0};
    int at = splicer.syntax->extent.start;
    FOR_EACH (Edit, change, splicer.edits) {
        if (change.extent.start > at) {
            text_add_bytes(&text, splicer.source + at, (size_t)(change.extent.start - at));
        }
        text_add(&text, change.text);
        at = change.extent.end > at ? change.extent.end : at;
    }
    return text_string(&text);
}
