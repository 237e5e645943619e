#include "transform/incremental/incremental.h"

#include "transform/incremental/demand.h"
#include "transform/incremental/prepare.h"
#include "transform/incremental/sweep.h"
#include "transform/incremental/window.h"

typedef struct Choice {
    Forge forge;
    Outline outline; // without a method if there is none
    const char *evidence;
    RefusalList refusals;
} Choice;

static bool succeeds(Choice *choice, const char *method, const char *reason) {
    if (reason) {
        LIST_PUSH(choice->refusals, (Refusal){.method = method, .reason = reason, .node = -1});
    }
    return !reason;
}

static void choose(Choice *choice, Affine *affine, const Group *group, bool as_text) {
    Forge *forge = &choice->forge;
    Overlap overlap = as_text ? (Overlap){.is_found = true} : overlap_find(group);
    if (!overlap.is_found) {
        succeeds(choice, "table", string_format("the calls do not overlap: %s", overlap.evidence));
        return;
    }
    choice->evidence = overlap.evidence;
    if (succeeds(choice, METHOD_WINDOW,
                 window_build(forge, affine, group, as_text, &choice->outline)) ||
        as_text ||
        succeeds(choice, "rows", sweep_build(forge, affine, group, &overlap, &choice->outline))) {
        return;
    }
    Demand *demand = demand_new(forge, group, false);
    FOR_EACH (Member *, member, group->members) {
        member_redefine(forge, member, demand_value(demand, member));
    }
    choice->outline = demand_outline(group);
}

static void explain(Explanation *explanation, const Choice *choice) {
    const Outline *outline = &choice->outline;
    explanation->method = name_intern(outline->method);
    explanation->revision =
        (Revision){.definitions = choice->forge.definitions, .ops = forge_used_ops(&choice->forge)};
    explanation->space = outline->space;
    explanation->has_growing_space = outline->has_growing_space;
    const Entry facts[] = {{"overlap", choice->evidence},
                           {"increment", outline->increment},
                           {"cache", outline->cache},
                           {"table", outline->table},
                           {"time", outline->time}};
    for (int i = 0; i < COUNT_OF(facts); i++) {
        if (facts[i].value) {
            LIST_PUSH(explanation->facts, facts[i]);
        }
    }
}

bool incrementalize(Effects *effects, const Program *current, const CallGroup *ops, bool as_text,
                    Map *explanations) {
    const Group *group = group_new(effects, current, ops);
    if (!group || !overlap_is_possible(group)) {
        return false;
    }
    Choice choice = {0};
    Affine *affine = affine_new();
    choose(&choice, affine, group, as_text);
    affine_free(affine);
    FOR_EACH (Op *, op, ops->ops) {
        Explanation *explanation = map_get(explanations, op);
        LIST_APPEND(explanation->refusals, choice.refusals);
        if (choice.outline.method) {
            explain(explanation, &choice);
        }
    }
    return choice.outline.method;
}
