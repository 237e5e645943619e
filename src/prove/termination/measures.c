#include "prove/termination/measures.h"

#include "core/subterms.h"
#include "kernel/arithmetic.h"
#include "prove/induction.h"

enum { MOST_SINGLES = 12, MOST_PAIRED = 5, MOST_LEADERS = 3 };

int members_index(MemberList group, const Op *op) {
    FOR_EACH (Member, member, group) {
        if (member.op == op) {
            return member_index;
        }
    }
    return -1;
}

static void add_new(TermList *terms, Term *term) {
    if (term && terms->count < MOST_SINGLES && terms_index(*terms, term) < 0) {
        LIST_PUSH(*terms, term);
    }
}

// How far `low` is below `high + slack`.
static Term *distance(Term *low, Term *high, long slack) {
    if (slack) {
        high = term_binary(PRIMITIVE_ADD, high, term_small(slack, high->sort));
    }
    Term *gap = term_binary(PRIMITIVE_SUBTRACT, high, low);
    if (gap->sort == sort_nat()) {
        return gap;
    }
    return term_unary(PRIMITIVE_TO_NAT,
                      term_binary(PRIMITIVE_MAXIMUM, gap, term_small(0, sort_int())));
}

static bool calls_group(MemberList group, Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (members_index(group, op) >= 0) {
            return true;
        }
    }
    return false;
}

// A test that ends the recursion is approached from one side or the other.
static void add_distances(MemberList group, TermList subterms, TermList *singles) {
    FOR_EACH (Term *, test, subterms) {
        if (!arithmetic_is_comparison(test) || calls_group(group, test)) {
            continue;
        }
        long slack = !term_is_primitive(test, PRIMITIVE_EQUAL);
        for (int side = 0; side < 2; side++) {
            Term *low = test->call.arguments[side];
            Term *high = test->call.arguments[!side];
            bool is_plain = low->sort == sort_nat() && (high == term_small(0, sort_nat()) ||
                                                        (low->is_value && high->size == 1));
            add_new(singles, is_plain ? NULL : distance(low, high, slack));
        }
    }
}

static bool always_shrinks(Member member, TermList subterms, int position) {
    FOR_EACH (Term *, call, subterms) {
        if (term_is_call_of(call, member.op) &&
            !order_is_part(call->call.arguments[position], member.parameters.items[position])) {
            return false;
        }
    }
    return true;
}

static bool ever_changes(MemberList group, Member member, TermList subterms, int position) {
    FOR_EACH (Term *, call, subterms) {
        if (term_is_call_of(call, member.op) &&
            call->call.arguments[position] != member.parameters.items[position]) {
            return true;
        }
    }
    return group.count > 1;
}

static Term *plus(Term *sum, Term *term) {
    return sum && term ? term_binary(PRIMITIVE_ADD, sum, term) : sum ? sum : term;
}

static TermList single_measures(Knowledge *knowledge, MemberList group, Member member,
                                OpList sizes) {
    TermList subterms = term_subterms(member.body);
    TermList singles = {0};
    TermList changing = {0};
    FOR_EACH (Term *, parameter, member.parameters) {
        if (ever_changes(group, member, subterms, parameter_index)) {
            LIST_PUSH(changing, parameter);
            add_new(&singles, always_shrinks(member, subterms, parameter_index)
                                  ? induction_size(knowledge, parameter, false)
                                  : NULL);
        }
    }
    Term *sums[2] = {NULL};
    FOR_EACH (Term *, parameter, changing) {
        FOR_EACH (Op *, size, sizes) {
            add_new(&singles, size->arguments.items[0] == parameter->sort
                                  ? TERM_APPLY(size, parameter)
                                  : NULL);
        }
        add_new(&singles, induction_size(knowledge, parameter, false));
        for (int is_deep = 0; is_deep < 2; is_deep++) {
            sums[is_deep] = plus(sums[is_deep], induction_size(knowledge, parameter, is_deep));
        }
    }
    add_distances(group, subterms, &singles);
    add_new(&singles, sums[0]);
    FOR_EACH (Term *, parameter, changing) {
        if (parameter->sort == sort_int()) {
            add_new(&singles,
                    term_unary(PRIMITIVE_TO_NAT, term_unary(PRIMITIVE_ABSOLUTE, parameter)));
        }
    }
    add_new(&singles, sums[1]);
    return singles;
}

// The parameter of `other` that gets, or else looks like, this parameter of the leader.
static Term *counterpart(Member leader, int position, Member other) {
    Term *parameter = leader.parameters.items[position];
    TermList subterms = term_subterms(leader.body);
    FOR_EACH (Term *, call, subterms) {
        for (int i = 0; term_is_call_of(call, other.op) && i < call->call.count; i++) {
            if (call->call.arguments[i] == parameter) {
                return other.parameters.items[i];
            }
        }
    }
    if (position < other.parameters.count &&
        other.parameters.items[position]->sort == parameter->sort) {
        return other.parameters.items[position];
    }
    Term *found = NULL;
    FOR_EACH (Term *, candidate, other.parameters) {
        bool are_data = candidate->sort->constructors.count &&
                        parameter->sort->constructors.count && candidate->sort != sort_bool();
        if (candidate->sort == parameter->sort) {
            return candidate;
        }
        found = !found && are_data ? candidate : found;
    }
    return found;
}

typedef struct Transfer {
    Knowledge *knowledge;
    Member leader;
    Member other;
    bool has_failed;
} Transfer;

static Term *transfer(void *context, Term *term) {
    Transfer *state = context;
    Term *sized = term->kind == TERM_CALL && term->call.count == 1 ? term->call.arguments[0] : term;
    int position = terms_index(state->leader.parameters, sized);
    if (position < 0) {
        return term_map_children(term, transfer, state);
    }
    Term *parameter = counterpart(state->leader, position, state->other);
    if (parameter && parameter->sort == sized->sort) {
        return term_replace(term, sized, parameter);
    }
    for (int is_deep = 0; is_deep < 2 && parameter && term != sized; is_deep++) {
        if (term == induction_size(state->knowledge, sized, is_deep)) {
            return induction_size(state->knowledge, parameter, is_deep);
        }
    }
    state->has_failed = true;
    return term;
}

// Whether the call plainly passes on something smaller, where the measures look.
static bool looks_smaller(Term *own, Term *call, Member callee, Term *measure) {
    FOR_EACH (Term *, parameter, callee.parameters) {
        Term *argument = call->call.arguments[parameter_index];
        if (term_contains(measure, parameter) &&
            !(argument->kind == TERM_VARIABLE && term_contains(own, argument)) &&
            !term_is_constructed(argument)) {
            return true;
        }
    }
    return false;
}

// What falls in a member's calls of itself, as in a helper that loops over a range.
static Term *inner_measure(Knowledge *knowledge, MemberList group, Member member) {
    TermList subterms =
        term_calls(member.body, member.op) ? term_subterms(member.body) : (TermList){0};
    for (int i = 0; subterms.count > 0 && i < member.parameters.count; i++) {
        Term *size = induction_size(knowledge, member.parameters.items[i], false);
        if (size && always_shrinks(member, subterms, i)) {
            return size;
        }
    }
    TermList distances = {0};
    add_distances(group, subterms, &distances);
    Term *sum = NULL;
    FOR_EACH (Term *, distance, distances) {
        sum = plus(sum, distance);
    }
    return sum ? sum : term_small(0, sort_nat());
}

// Where a call keeps the measure, the callee must come later: ranks count the calls still to come.
static void add_ranks(Knowledge *knowledge, MemberList group, Measure measure) {
    int *ranks = NEW_ARRAY(int, group.count);
    bool has_changed = true;
    for (int pass = 0; has_changed && pass < group.count && pass < 32; pass++) {
        has_changed = false;
        FOR_EACH (Member, caller, group) {
            TermList subterms = term_subterms(caller.body);
            FOR_EACH (Term *, call, subterms) {
                int index = call->kind == TERM_CALL ? members_index(group, call->call.op) : -1;
                if (index >= 0 && index != caller_index && ranks[caller_index] <= ranks[index] &&
                    !looks_smaller(measure.items[caller_index].items[0], call, group.items[index],
                                   measure.items[index].items[0])) {
                    ranks[caller_index] = ranks[index] + 1;
                    has_changed = true;
                }
            }
        }
    }
    for (int i = 0; i < group.count; i++) {
        LIST_PUSH(measure.items[i], term_small(ranks[i], sort_nat()));
        LIST_PUSH(measure.items[i], inner_measure(knowledge, group, group.items[i]));
    }
}

static void add_measure(Knowledge *knowledge, MemberList group, Member leader, TermList parts,
                        MeasureList *measures) {
    Measure measure = {0};
    FOR_EACH (Member, member, group) {
        Transfer state = {.knowledge = knowledge, .leader = leader, .other = member};
        TermList own = {0};
        FOR_EACH (Term *, part, parts) {
            LIST_PUSH(own, member.op == leader.op ? part : transfer(&state, part));
        }
        if (state.has_failed) {
            return;
        }
        LIST_PUSH(measure, own);
    }
    if (group.count > 1) {
        add_ranks(knowledge, group, measure);
    }
    LIST_PUSH(*measures, measure);
}

static bool is_taken_apart(Member member, Term *parameter) {
    TermList subterms = term_subterms(member.body);
    FOR_EACH (Term *, subterm, subterms) {
        if (order_is_part(subterm, parameter)) {
            return true;
        }
    }
    return false;
}

// The sizes of the arguments of these sorts, summed. A lone op counts only what it takes apart.
static Term *total_size(Knowledge *knowledge, MemberList group, Member member, const Map *sorts) {
    Term *sum = NULL;
    FOR_EACH (Term *, parameter, member.parameters) {
        if (map_has(sorts, parameter->sort) &&
            (group.count > 1 || is_taken_apart(member, parameter))) {
            sum = plus(sum, induction_size(knowledge, parameter, true));
        }
    }
    return sum ? sum : term_small(0, sort_nat());
}

// Work moves between arguments, as from a tree to a stack of trees: the total never grows, and
// where it stays the arguments of some sort shrink.
static void add_totals(Knowledge *knowledge, MemberList group, MeasureList *measures) {
    Map sorts = {0};
    FOR_EACH (Member, member, group) {
        FOR_EACH (Term *, parameter, member.parameters) {
            if (sorts.entries.count < MOST_PAIRED && is_taken_apart(member, parameter)) {
                map_add(&sorts, parameter->sort);
            }
        }
    }
    FOR_EACH (MapEntry, sort, sorts.entries) {
        Map one = {0};
        map_add(&one, sort.key);
        Measure measure = {0};
        FOR_EACH (Member, member, group) {
            TermList own = {0};
            LIST_PUSH(own, total_size(knowledge, group, member, &sorts));
            LIST_PUSH(own, total_size(knowledge, group, member, &one));
            LIST_PUSH(measure, own);
        }
        if (group.count > 1) {
            add_ranks(knowledge, group, measure);
        }
        LIST_PUSH(*measures, measure);
    }
}

MeasureList measures_guess(Knowledge *knowledge, MemberList group, OpList sizes) {
    MeasureList measures = {0};
    TermList singles = {0};
    for (int i = group.count < MOST_LEADERS ? group.count - 1 : MOST_LEADERS - 1; i >= 0; i--) {
        singles = single_measures(knowledge, group, group.items[i], sizes);
        FOR_EACH (Term *, single, singles) {
            add_measure(knowledge, group, group.items[i], (TermList){.items = &single, .count = 1},
                        &measures);
        }
    }
    add_totals(knowledge, group, &measures);
    singles.count = singles.count < MOST_PAIRED ? singles.count : MOST_PAIRED;
    if (singles.count > 2) {
        add_measure(knowledge, group, group.items[0], singles, &measures);
    }
    FOR_EACH (Term *, first, singles) {
        FOR_EACH (Term *, second, singles) {
            if (first != second) {
                TermList pair = {.items = (Term *[]){first, second}, .count = 2};
                add_measure(knowledge, group, group.items[0], pair, &measures);
            }
        }
    }
    return measures;
}
