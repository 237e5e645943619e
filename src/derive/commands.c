#include "derive/commands.h"

#include "derive/operands.h"

#include <string.h>
#include <strings.h>

static bool verb_help(Attempt *attempt);

static const Verb verbs[] = {
    {"UNFOLD", "OP, CALLEE [, N | ALL]", "put the body in for the Nth call of CALLEE",
     "Calls count from the left, a call before its arguments. An argument that may be undefined\n"
     "and that the body need not evaluate is kept in a `let`.\n",
     verb_unfold},
    {"FOLD", "OP, CALLEE [, N]", "put a call in for the Nth instance of CALLEE's body",
     "Any version of CALLEE serves, and so does one of its clauses. The step is refused if it\n"
     "would lift a guarded term out of its guard, or could lose termination.\n",
     verb_fold},
    {"BIND", "OP, VARIABLE = TERM", "name a subterm with `let`",
     "The `let` goes as far out as the guards allow. `(u, v) = (s, t)` names several subterms.\n",
     verb_bind},
    {"UNBIND", "OP, VARIABLE [, N]", "remove the `let` clauses for a variable, or the Nth",
     "Refused if that would drop a value that may be undefined.\n", verb_unbind},
    {"SHOWLAWS", "OP [, OTHER]", "number the proved laws that fit OP and mention OTHER",
     "Lists stated props, the usual laws of the ops in OP, and laws of `if`.\n", verb_showlaws},
    {"USELAW", "OP, N, LAW [, REVERSE]", "apply a law at the Nth place that fits it",
     "LAW is a name, or a number from the last SHOWLAWS. REVERSE reads it from right to left.\n",
     verb_uselaw},
    {"ELIM", "OP [, RULE]", "make OP tail-recursive, as `aspik elim` does",
     "The ops that the rule makes can be transformed further.\n", verb_elim},
    {"DEFINE", "[DECLARATIONS,] CLAUSES", "add ops",
     "DEFINE pair(n) = (fib(n + 1), fib(n))\n"
     "DEFINE even?: nat -> bool, even?(0) = true; even?(n + 1) = not even?(n)\n",
     verb_define},
    {"INSTANTIATE", "OP, VARIABLE[@N] [, PATTERN]", "split a definition into cases",
     "Without a pattern, a case for each constructor. With one, that case goes before the general\n"
     "one. `x@2` is the second variable named x.\n",
     verb_instantiate},
    {"SIMPLIFY", "OP [, N] [, TERM]", "evaluate what the text decides",
     "Decides tests, computes with numerals, unfolds calls whose arguments choose a clause, and\n"
     "applies laws that only take terms away: in all of OP, in its Nth clause, or in the Nth\n"
     "occurrence of TERM.\n",
     verb_simplify},
    {"REDEFINE", "CLAUSES", "give an op another definition that is proved equal",
     "A clause with the patterns of an existing one replaces just that.\n", verb_redefine},
    {"REPLACE", "OP, [N,] TERM = TERM", "put in a term that is proved equal at that place",
     "The proof may use the guards around the Nth occurrence of the left side.\n", verb_replace},
    {"LAW", "[NAME:] FORMULA", "prove a law, for USELAW and for later proofs",
     "Free variables stand for all values. The law becomes a prop of the saved spec.\n", verb_law},
    {"MEASURE", "OP(VARIABLES) = TERM", "say which number the recursive calls of OP lower",
     "A hint for later steps whose termination the prover cannot show by itself; it is checked\n"
     "when it is used. The term is a `nat`, or a tuple of them in lexicographic order.\n",
     verb_measure},
    {"DELETE", "LAW NAME | OP...", "take away a law, or ops that nothing else uses",
     "Axioms and duties stay.\n", verb_delete},
    {"HISTORY", "[OP]", "list an op's versions, or the steps so far",
     "A star marks the current version.\n", verb_history},
    {"VERSION", "OP, N", "make version N the current one",
     "Later steps start from it, and add their results to the end of the history.\n", verb_version},
    {"UNDO", "[N]", "take back the last step, or the last N", "", verb_undo},
    {"REDO", "[N]", "take undone steps again", "", verb_redo},
    {"SHOW", "[OP...]", "print current definitions", "", verb_show},
    {"EVAL", "TERM", "evaluate a term with the current definitions", "", verb_eval},
    {"PROTOCOL", "ON [FILE] | OFF", "record each step with its grounds and its result",
     "The record goes to the end of FILE, or else with the other output.\n", verb_protocol},
    {"SAVE", "[FILE]", "write the spec to FILE.aspik, else the script",
     "Without FILE, writes the spec to the file given with -o.\n", verb_save},
    {"HELP", "[COMMAND]", "list the commands, or explain one", "", verb_help},
    {"QUIT", "", "end the session", "", verb_quit},
};

const Verb *verb_find(const char *name) {
    for (int i = 0; i < COUNT_OF(verbs); i++) {
        if (strcasecmp(verbs[i].name, name) == 0) {
            return &verbs[i];
        }
    }
    return NULL;
}

bool verb_starts(const char *text) {
    text += strspn(text, " \t");
    return verb_find(string_slice(text, strcspn(text, " \t\n,;")));
}

const char *verb_usage(const Verb *verb) {
    return string_format("%s%s%s", verb->name, *verb->operands ? " " : "", verb->operands);
}

StringList derivation_command_names(void) {
    StringList names = {0};
    for (int i = 0; i < COUNT_OF(verbs); i++) {
        LIST_PUSH(names, verbs[i].name);
    }
    return names;
}

static bool verb_help(Attempt *attempt) {
    Text text = {0};
    if (operand_is_last(attempt)) {
        for (int i = 0; i < COUNT_OF(verbs); i++) {
            text_printf(&text, "%-41s %s\n", verb_usage(&verbs[i]), verbs[i].summary);
        }
        text_add(&text, "Commands may be in any letter case, and commas are optional.\n");
    } else {
        const char *name = operand_word(attempt, "a command");
        const Verb *verb = verb_find(name);
        if (!verb) {
            return attempt_refuse(attempt, "there is no command `%s`", name);
        }
        text_printf(&text, "%s: %s\n%s", verb_usage(verb), verb->summary, verb->details);
    }
    attempt->reply->text = text_string(&text);
    return operand_end(attempt);
}
