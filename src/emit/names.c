// File-scope names have a prefix of their own. Local names start in lower case and have no
// underscore: few keywords and macros are spelt so, and a local may hide any function, since bodies
// call only those with an underscore.
#include "emit/writer.h"

#include <ctype.h>
#include <string.h>

static const char RESERVED[] =
    " alignas alignof and asm auto bitand bitor bool break case char compl complex const constexpr"
    " continue default do double else enum errno extern false float for fortran goto i386 if"
    " imaginary inline int linux long main mips noreturn not nullptr or pascal pixel register"
    " restrict return short signed sizeof sparc static stderr stdin stdout struct sun switch true"
    " typedef typeof union unix unsigned vax vector void volatile while xor"
    " arguments back cache depth offset slot stack start top ";

static const struct {
    const char *symbol;
    const char *word;
} SYMBOLS[] = {
    {"+", "plus"},    {"-", "minus"},    {"*", "times"},      {"=", "equal"},     {"<", "less"},
    {">", "greater"}, {"<=", "at_most"}, {"/=", "not_equal"}, {">=", "at_least"},
};

static bool is_plain(char character) {
    return (unsigned char)character < 0x80 && isalnum((unsigned char)character);
}

static void add_separator(Text *text) {
    if (text->length > 0 && text->bytes[text->length - 1] != '_') {
        text_add_char(text, '_');
    }
}

// Writes a character beyond ASCII as its code point, and returns its last byte.
static const char *add_code_point(Text *text, const char *bytes) {
    int length = __builtin_clz(~((unsigned)(unsigned char)*bytes << 24));
    unsigned point = (unsigned char)*bytes & (0x7FU >> length);
    for (int i = 1; i < length && bytes[1]; i++) {
        point = point << 6 | ((unsigned char)*++bytes & 0x3FU);
    }
    text_printf(text, "u%04x", point);
    return bytes;
}

const char *emit_identifier(const char *name) {
    for (int i = 0; i < COUNT_OF(SYMBOLS); i++) {
        if (string_equal(name, SYMBOLS[i].symbol)) {
            return SYMBOLS[i].word;
        }
    }
    Text text = {0};
    for (const char *next = name; *next; next++) {
        if (is_plain(*next)) {
            text_add_char(&text, *next);
        } else if ((unsigned char)*next >= 0x80) {
            next = add_code_point(&text, next);
        } else {
            add_separator(&text);
            text_add(&text, *next == '?' ? "p" : *next == '\'' ? "prime" : "");
        }
    }
    const char *bytes = text_string(&text);
    size_t length = text.length - (text.length > 0 && bytes[text.length - 1] == '_');
    return string_format("%s%.*s", isalpha((unsigned char)bytes[0]) ? "" : "x", (int)length, bytes);
}

const char *emit_string_literal(const char *string) {
    Text text = {0};
    text_add_char(&text, '"');
    for (const char *next = string; *next; next++) {
        unsigned char byte = (unsigned char)*next;
        // Two question marks could start a trigraph.
        if (byte == '"' || byte == '\\' || (byte == '?' && next > string && next[-1] == '?')) {
            text_printf(&text, "\\%c", byte);
        } else if (byte < ' ' || byte >= 0x7F) {
            text_printf(&text, "\\%03o", byte);
        } else {
            text_add_char(&text, *next);
        }
    }
    text_add_char(&text, '"');
    return text_string(&text);
}

static const char *fresh_name(Namespace *space, const char *stem, const char *separator) {
    stem = name_intern(stem);
    const char *name = stem;
    while (map_has(&space->taken, name)) {
        int *next = map_get(&space->taken, stem);
        name = name_intern(string_format("%s%s%d", stem, separator, (*next)++));
    }
    map_put(&space->taken, name, memory_copy(&(int){2}, sizeof(int)));
    return name;
}

const char *namespace_fresh(Namespace *space, const char *stem) {
    return fresh_name(space, stem, "_");
}

const char *namespace_fresh_local(Namespace *space, const char *name) {
    Text stem = {0};
    for (const char *next = name; *next; next++) {
        if (is_plain(*next) && (stem.length > 0 || isalpha((unsigned char)*next))) {
            bool starts_word = stem.length > 0 && next[-1] == '_';
            text_add_char(&stem, (char)(starts_word ? toupper(*next) : tolower(*next)));
        }
    }
    text_add(&stem, stem.length == 0 ? "t" : "");
    const char *fresh = NULL;
    do {
        fresh = fresh_name(space, text_string(&stem), "");
    } while (strstr(RESERVED, string_format(" %s ", fresh)));
    return fresh;
}

static const char *mode_suffix(const Routine *routine) {
    Mode strongest = MODE_SHARED;
    for (int i = 0; i < body_parameters(routine->body).count; i++) {
        strongest = routine->modes[i] > strongest ? routine->modes[i] : strongest;
    }
    return strongest == MODE_OWNED ? "_owning" : strongest == MODE_LENT ? "_lent" : "";
}

const char *routine_name(Emitter *emitter, const Routine *routine) {
    if (!map_has(&emitter->globals.names, routine)) {
        const char *stem = string_format("op_%s%s%s", emit_identifier(routine->op->name),
                                         mode_suffix(routine), routine->is_entry ? "_entry" : "");
        map_put(&emitter->globals.names, routine, namespace_fresh(&emitter->globals, stem));
    }
    return map_get(&emitter->globals.names, routine);
}

const char *local_name(Writer *writer, const Local *local) {
    if (!map_has(&writer->locals.names, local)) {
        const char *stem = local->name ? local->name : "t";
        bool is_quick =
            local->name && writer->function && writer->routine == writer->function->quick;
        map_put(&writer->locals.names, local,
                namespace_fresh_local(&writer->locals,
                                      is_quick ? string_format("%s_small", stem) : stem));
    }
    return map_get(&writer->locals.names, local);
}
