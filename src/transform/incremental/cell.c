#include "transform/incremental/cell.h"

#include "core/subterms.h"
#include "transform/incremental/accumulate.h"
#include "transform/incremental/prepare.h"
#include "transform/incremental/turns.h"
#include "transform/recursion.h"

// Where a call stands.
typedef struct Setting {
    Cells *cells;
    Caution caution;
    Term *fuel;      // NULL outside loops
    bool is_base;    // the group may not be called
    bool is_outside; // in an op outside the group, which is not given the tables
} Setting;

static Term *setting_call(void *context, Sequence *sequence, Term *call);

// Whether each op that the op reaches calls its own group at most once on any way.
static bool is_plain_loop(Op *op) {
    CallGraph graph = call_graph_new(NULL, (OpList){&op, 1, 1});
    FOR_EACH (CallGroup *, group, graph.groups) {
        Map ops = {0};
        FOR_EACH (Op *, member, group->ops) {
            map_add(&ops, member);
        }
        FOR_EACH (Op *, member, group->ops) {
            if (recursion_kind(member->definition->body, &ops) > RECURSION_LINEAR) {
                return false;
            }
        }
    }
    return true;
}

static bool is_promising(const Grid *grid, Term *term, bool is_outermost) {
    if (is_outermost && !group_is_called_in(grid->group, term)) {
        return true;
    }
    Op *op = term->kind == TERM_CALL ? term->call.op : NULL;
    if (op && op->kind == OP_DEFINED) {
        // Arithmetic on counts takes a turn for each unit.
        Sort *result = grid->cell->op->result;
        bool is_unary = sort_is_counter(result) && !sort_is_number(result) &&
                        group_is_called_in(grid->group, term) &&
                        effects_op_recurses(grid->group->effects, op);
        if (is_unary || !is_plain_loop(op)) {
            return false;
        }
    }
    for (int i = 0; !term->is_value && i < term_child_count(term); i++) {
        if (!is_promising(grid, term_child(term, i),
                          is_outermost && term->kind == TERM_IF && i > 0)) {
            return false;
        }
    }
    return true;
}

bool cells_are_promising(const Grid *grid) {
    FOR_EACH (Member *, member, grid->group->members) {
        if (!is_promising(grid, member->body, true)) {
            return false;
        }
    }
    return true;
}

static void add_member(Cells *cells, Member *member) {
    MemberList parts = accumulate(member);
    FOR_EACH (Member *, part, parts) {
        map_put(&cells->members, part->op, part);
    }
}

Cells *cells_new(Forge *forge, Affine *affine, const Grid *grid) {
    Cells *cells = NEW(Cells);
    *cells = (Cells){forge,
                     grid,
                     lookups_find(grid->group, 0),
                     .tables = term_new_variable("tables", sort_word()),
                     .affine = affine,
                     .fuel = term_new_variable("fuel", sort_word())};
    cells->carried = terms_join(grid->group->fixed,
                                cells->lookups.table_count ? TERMS(cells->tables) : (TermList){0});
    FOR_EACH (Member *, member, grid->group->members) {
        if (member != grid->cell) {
            add_member(cells, member);
        }
    }
    return cells;
}

static Style style_in(Setting setting) {
    return (Style){.forge = setting.cells->forge,
                   .caution = setting.caution,
                   .sweep = setting.cells->grid->sweep,
                   .context = memory_copy(&setting, sizeof setting),
                   .call = setting_call};
}

Style cells_style(Cells *cells, Caution caution) {
    return style_in((Setting){.cells = cells, .caution = caution});
}

static bool is_in_group(const Cells *cells, const Member *member) {
    FOR_EACH (Member *, other, cells->grid->group->members) {
        if (other->source == member->source) {
            return true;
        }
    }
    return false;
}

// Whether each of the member's own calls takes a smaller part of one argument that is real data.
static bool walks_data(const Member *member) {
    TermList nodes = term_subterms(member->body);
    FOR_EACH (Term *, parameter, member->parameters) {
        bool walks = !sort_is_counter(parameter->sort);
        FOR_EACH (Term *, node, nodes) {
            int depth = 0;
            if (walks && term_is_call_of(node, member->op)) {
                walks = term_whole(node->call.arguments[parameter_index], &depth) == parameter &&
                        depth > 0;
            }
        }
        if (walks) {
            return true;
        }
    }
    return false;
}

// A walk takes no longer than the data took to make, unless the cells themselves make it.
static bool needs_fuel(const Cells *cells, const Member *member) {
    Sort *result = cells->grid->cell->op->result;
    if (!is_in_group(cells, member)) {
        CallGraph graph = call_graph_new(NULL, (OpList){(Op *[]){member->source}, 1, 1});
        if (((CallGroup *)map_get(&graph.group_of, member->source))->ops.count > 1) {
            return true;
        }
    }
    return term_calls(member->body, member->op) &&
           (!walks_data(member) || (sort_is_unbounded(result) && !sort_is_number(result)));
}

// The member that starts the counted form of a loop in the group, or NULL.
static const Member *with_counted_turns(Cells *cells, const Member *loop) {
    Term *likely = NULL;
    FOR_EACH (Member *, member, cells->grid->group->members) {
        likely =
            member->source == loop->source ? map_get(&cells->grid->invariants, member) : likely;
    }
    MemberList parts = turns_count(cells->forge, cells->affine, loop, likely, cells->fuel);
    if (parts.count == 0) {
        return NULL;
    }
    map_put(&cells->members, parts.items[1]->op, parts.items[1]);
    map_add(&cells->counted, parts.items[1]->op);
    return parts.items[0];
}

static Op *version_of(Cells *cells, const Member *member, Caution caution) {
    Forge *forge = cells->forge;
    Map *versions = &cells->versions[caution == CAUTION_SMALL];
    if (map_has(versions, member->op)) {
        return map_get(versions, member->op);
    }
    Term *sweep = cells->grid->sweep;
    Term *fuel = cells->fuel;
    TermList carried = is_in_group(cells, member) ? cells->carried : TERMS(sweep);
    TermList parameters = terms_join(terms_join(carried, TERMS(fuel)), member->parameters);
    Op *version = forge_declare(member->op, caution == CAUTION_SMALL ? "_small" : "_tried",
                                parameters, sort_word());
    map_put(versions, member->op, version);
    bool burns = !map_has(&cells->counted, member->op) && needs_fuel(cells, member);
    const Member *counted =
        burns && caution == CAUTION_SMALL ? with_counted_turns(cells, member) : NULL;
    member = counted ? counted : member;
    burns = burns && !counted;
    Term *left = burns ? PURE(forge, sort_word(), "rt_word_minus", fuel, term_integer(1)) : fuel;
    Style style = style_in((Setting){cells, caution, left, false, !is_in_group(cells, member)});
    style.small = terms_join(member->parameters, TERMS(fuel));
    Term *body = attempt(&style, member->body);
    if (burns) {
        body = term_if(PURE(forge, sort_bool(), "rt_word_same", fuel, term_integer(0)),
                       EFFECT(forge, sort_word(), "rt_sweep_exhausted", sweep), body);
    }
    forge_define(forge, version, parameters, body);
    return version;
}

static Term *without_recursive_cases(const Group *group, Term *term) {
    if (group_recurs(group, term) == term_bool(true)) {
        return term_error(term->sort, NULL);
    }
    if (term->kind != TERM_IF) {
        return term;
    }
    return term_if(term->branch.condition, without_recursive_cases(group, term->branch.then_term),
                   without_recursive_cases(group, term->branch.else_term));
}

static Op *base_version(Cells *cells) {
    if (!cells->base) {
        const Member *cell = cells->grid->cell;
        TermList parameters = terms_join(cells->carried, cell->parameters);
        cells->base = forge_declare(cell->op, "_base", parameters, sort_word());
        Style style = style_in((Setting){cells, CAUTION_TENTATIVE, NULL, true, false});
        Term *body = without_recursive_cases(cells->grid->group, cell->body);
        forge_define(cells->forge, cells->base, parameters, attempt(&style, body));
    }
    return cells->base;
}

Term *cells_read(Cells *cells, Caution caution, TermList arguments) {
    const Grid *grid = cells->grid;
    TermList words = TERMS(grid->sweep);
    FOR_EACH (Axis, axis, grid->axes) {
        LIST_PUSH(words, axis.position < 0 ? axis.entry : arguments.items[axis.position]);
    }
    Term *otherwise = term_call(base_version(cells), terms_join(cells->carried, arguments).items);
    FOR_EACH (Axis, axis, grid->axes) {
        if (axis.is_open) {
            otherwise = term_then(EFFECT(cells->forge, sort_word(), "rt_sweep_miss", grid->sweep,
                                         term_integer(axis_index), arguments.items[axis.position]),
                                  otherwise);
        }
    }
    bool is_quick = caution == CAUTION_SMALL;
    Term *found = term_new_variable("found", sort_word());
    Term *is_found = is_quick && sort_is_number(grid->cell->op->result)
                         ? PURE(cells->forge, sort_bool(), "rt_word_is_small", found)
                         : forge_is_known(cells->forge, found);
    // Where loops read rolling rows, they read only earlier ones.
    const char *function = !is_quick                        ? "rt_sweep_read"
                           : !grid->window                  ? "rt_sweep_cell"
                           : grid->group->members.count > 1 ? "rt_sweep_earlier"
                                                            : "rt_sweep_read";
    return term_let(found, forge_call(cells->forge, function, false, sort_word(), words),
                    term_if(is_found, found, otherwise));
}

// The member for an op, or NULL if it has no tentative version.
static const Member *member_for(Cells *cells, Op *op) {
    if (!map_has(&cells->members, op)) {
        Member *member = is_plain_loop(op) ? member_of_op(cells->grid->group->effects, op) : NULL;
        map_put(&cells->members, op, NULL);
        if (member) {
            add_member(cells, member);
        }
    }
    return map_get(&cells->members, op);
}

static Term *setting_call(void *context, Sequence *sequence, Term *call) {
    const Setting *setting = context;
    Cells *cells = setting->cells;
    Forge *forge = cells->forge;
    const Grid *grid = cells->grid;
    Op *op = call->call.op;
    if (op->kind == OP_LOOSE && !op->origin) {
        return NULL;
    }
    if (op == grid->cell->op && !setting->is_base) {
        TermList arguments = sequence_arguments(sequence, call);
        FOR_EACH (Term *, argument, arguments) {
            arguments.items[argument_index] = sequence_bind(sequence, "_", argument);
        }
        return cells_read(cells, setting->caution, arguments);
    }
    const Member *member = op == grid->cell->op ? NULL : member_for(cells, op);
    bool is_inside = member && is_in_group(cells, member);
    if (!member || (is_inside && setting->is_base)) {
        sequence_require(sequence, term_bool(false));
        return forge_unknown(forge);
    }
    TermList arguments = sequence_arguments(sequence, call);
    Term *fuel =
        setting->fuel ? setting->fuel : EFFECT(forge, sort_word(), "rt_sweep_fuel", grid->sweep);
    TermList first = terms_join(is_inside ? cells->carried : TERMS(grid->sweep), TERMS(fuel));
    Op *version = version_of(cells, member, is_inside ? setting->caution : CAUTION_TENTATIVE);
    Term *tried = term_call(version, terms_join(first, arguments).items);
    return setting->is_outside
               ? tried
               : lookups_apply(forge, &cells->lookups, cells->tables, call, arguments, tried);
}

Term *cells_call(Cells *cells, Caution caution, Sequence *sequence, Term *call) {
    return setting_call(&(Setting){.cells = cells, .caution = caution}, sequence, call);
}
