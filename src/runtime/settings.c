#include "runtime/settings.h"

#include "runtime/lookup.h"

#include <stdlib.h>
#include <string.h>

static RT_BRIEF bool rt_wrong_usage(const RtSettings *settings, const char *fault,
                                    const char *word) {
    fprintf(stderr, "%s: error: %s `%s`\nusage: %s [OPTION...] [TERM...]; see --help\n",
            settings->program, fault, word, settings->program);
    return false;
}

// A number of megabytes, or a number with K, M or G and an optional B. 0 if it is neither.
static RT_BRIEF size_t rt_parse_size(const char *text) {
    char *unit = NULL;
    double amount = *text >= '0' && *text <= '9' ? strtod(text, &unit) : 0;
    if (!unit) {
        return 0;
    }
    int letter = *unit ? *unit++ | 0x20 : 'm';
    int shift = letter == 'k' ? 10 : letter == 'm' ? 20 : letter == 'g' ? 30 : 0;
    unit += (*unit | 0x20) == 'b';
    double bytes = amount * (double)((size_t)1 << shift);
    return shift && !*unit && bytes < (double)(SIZE_MAX / 2) ? (size_t)bytes : 0;
}

// Reads the option at `*index`, and moves past its value if that is a word of its own.
static RT_BRIEF bool rt_read_option(RtSettings *settings, char **arguments, int *index) {
    static const char memory_option[] = "--max-memory";
    const char *word = arguments[*index];
    size_t length = strcspn(word, "=");
    if (length == strlen(memory_option) && strncmp(word, memory_option, length) == 0) {
        const char *size = word[length] ? word + length + 1 : arguments[++*index];
        if (!size) {
            return rt_wrong_usage(settings, "a size has to follow", word);
        }
        settings->memory_limit = rt_parse_size(size);
        return settings->memory_limit > 0 ||
               rt_wrong_usage(settings, "expected a size such as 512M or 2G, found", size);
    }
    if (strcmp(word, "--help") == 0) {
        settings->shows_help = true;
    } else if (strcmp(word, "--stats") == 0) {
        settings->shows_stats = true;
    } else if (strcmp(word, "--keep-going") == 0) {
        settings->keeps_going = true;
    } else {
        return rt_wrong_usage(settings, "unknown option", word);
    }
    return true;
}

RT_API bool rt_read_settings(RtSettings *settings, int count, char **arguments) {
    const char *path = count > 0 ? arguments[0] : "program";
    const char *slash = strrchr(path, '/');
    *settings = (RtSettings){.program = slash ? slash + 1 : path, .terms = arguments};
    bool takes_options = true;
    for (int index = 1; index < count; index++) {
        // One dash starts a negative number.
        if (!takes_options || strncmp(arguments[index], "--", 2) != 0) {
            settings->terms[settings->term_count++] = arguments[index];
        } else if (!arguments[index][2]) {
            takes_options = false;
        } else if (!rt_read_option(settings, arguments, &index)) {
            return false;
        }
    }
    return true;
}

RT_API void rt_print_help(const RtSettings *settings, const RtSignature *signature) {
    printf("usage: %s [OPTION...] [TERM...]\n\n"
           "Prints the value of each term of the spec %s. Without TERM, reads a term from each\n"
           "line of standard input.\n\n"
           "options:\n"
           "  --max-memory SIZE  stop at this much memory, in MB unless K, M or G follows\n"
           "                     (default: half of the machine's, and at most 4G)\n"
           "  --keep-going       print <error>, <undefined> or <limit> for a term that fails, and "
           "go on\n"
           "  --stats            report allocation, frames and tables on standard error\n"
           "  --help             print this text\n\n"
           "exit status: 0 done, 1 wrong term, 2 wrong usage, 3 undefined value, 4 limit "
           "reached\n\n"
           "ops:\n",
           settings->program, signature->spec);
    for (int row = 0; row < signature->op_count; row++) {
        if (signature->ops[row].is_listed) {
            rt_print_declaration(&signature->ops[row], stdout);
        }
    }
}
