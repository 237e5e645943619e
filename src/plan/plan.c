#include "plan/plan.h"

#include "core/call_graph.h"
#include "core/print.h"
#include "prove/testing/counterexample.h"

// A duty's lemmas each get only a part of its steps, so it needs room for more than it spends.
enum { DUTY_STEPS = 4 * PROVER_STEPS_NORMAL, DUTIES_STEPS = 2 * DUTY_STEPS };
enum { CALLEES_SHOWN_MOST = 12 };

static void check_duties(Prover *prover, Spec *spec, Diagnostics *diagnostics) {
    Budget all = budget_of_steps(DUTIES_STEPS);
    PropList props = spec_contents(spec).props;
    FOR_EACH (Prop *, prop, props) {
        if (prop->role != PROP_DUTY) {
            continue;
        }
        Budget budget = budget_is_spent(&all) ? budget_of_steps(PROVER_STEPS_QUICK)
                                              : budget_within(&all, DUTY_STEPS);
        Judgement judgement = prover_settle(prover, prop, &budget);
        if (judgement.verdict != VERDICT_UNKNOWN && judgement.verdict != VERDICT_DISPROVED) {
            continue;
        }
        Diagnostic *warning =
            report_warning(diagnostics, prop->instance ? prop->instance->span : prop->span,
                           "the duty %s is %s, so no law that rests on it is used", prop->name,
                           judgement.verdict == VERDICT_DISPROVED ? "false" : "not proved");
        if (judgement.counterexample) {
            diagnostic_note(warning, "counterexample: %s",
                            string_join(counterexample_lines(judgement.counterexample), "; "));
        }
    }
}

static void warn_of_assumptions(const Planning *planning, Diagnostics *diagnostics) {
    FOR_EACH (MapEntry, entry, planning->explanations.entries) {
        const Explanation *explanation = entry.value;
        if (explanation->assumptions.count) {
            report_warning(diagnostics, explanation->op->definition->span,
                           "the method of `%s` rests on what is not proved: %s",
                           explanation->op->name, string_join(explanation->assumptions, ", "));
        }
    }
}

Planning *planning_new(Program *program, const PlanOptions *options, Diagnostics *diagnostics) {
    Planning *planning = NEW(Planning);
    *planning =
        (Planning){.program = program, .network = network_load(options->rule_files, diagnostics)};
    if (!planning->network) {
        return NULL;
    }
    Prover *prover =
        prover_new(program->spec, (ProverOptions){.assume_props = options->assume_props});
    check_duties(prover, program->spec, diagnostics);
    Transformer *transformer =
        transformer_new(program->spec, prover, options->no_transform ? NULL : planning->network);
    planning->explanations = transformer_plan(
        transformer, program, (Thoroughness){options->is_thorough, options->thorough_ops});
    warn_of_assumptions(planning, diagnostics);
    return planning;
}

// Lowers the ops that reach no loose op, and lists the others in `open`.
static Module *lower_closed_ops(Planning *planning) {
    Program closed = *planning->program;
    OpList roots = {0}; // a method may have left a private op without callers
    FOR_EACH (MapEntry, entry, planning->explanations.entries) {
        LIST_PUSH(roots, (Op *)entry.key);
    }
    CallGraph graph = call_graph_new(&closed, roots);
    closed.exports = (OpList){0};
    FOR_EACH (CallGroup *, group, graph.groups) {
        bool is_open = false;
        FOR_EACH (Op *, op, group->ops) {
            OpList callees = term_ops(program_definition(&closed, op)->body);
            FOR_EACH (Op *, callee, callees) {
                is_open |= (callee->kind == OP_LOOSE && !callee->external) ||
                           map_has(&planning->open, callee);
            }
        }
        FOR_EACH (Op *, op, group->ops) {
            if (is_open) {
                map_add(&planning->open, op);
            } else if (map_has(&planning->explanations, op)) {
                LIST_PUSH(closed.exports, op);
            }
        }
    }
    return lower_program(memory_copy(&closed, sizeof closed),
                         (LowerOptions){.has_owning_entries = true});
}

// What lowering would at least do with an op that cannot be compiled yet.
static Lowering foreseen_lowering(const Planning *planning, Op *op) {
    const Explanation *explanation = map_get(&planning->explanations, op_source(op));
    Map group = {0};
    map_add(&group, op);
    if (explanation && !explanation->method) {
        FOR_EACH (Op *, member, explanation->group) {
            map_add(&group, member);
        }
    }
    RecursionKind kind = recursion_kind(program_definition(planning->program, op)->body, &group);
    return (Lowering){.is_recursive = kind != RECURSION_NONE,
                      .has_loop = kind == RECURSION_TAIL,
                      .has_frames = kind > RECURSION_TAIL};
}

// The op's lowering together with that of the ops which its method made.
static Lowering joint_lowering(Planning *planning, const Explanation *explanation, bool is_owning) {
    OpList ops = {0};
    LIST_PUSH(ops, explanation->op);
    LIST_APPEND(ops, explanation->revision.ops);
    Lowering joint = {0};
    FOR_EACH (Op *, op, ops) {
        Lowering own = map_has(&planning->open, explanation->op)
                           ? foreseen_lowering(planning, op)
                           : lowering_of(planning->module, op, is_owning);
        joint.is_recursive |= own.is_recursive;
        joint.passes_destination |= own.passes_destination;
        joint.accumulates |= own.accumulates;
        joint.reverses_pointers |= own.reverses_pointers;
        joint.reuses_cells |= own.reuses_cells;
        joint.has_frames |= own.has_frames;
        joint.frame_words =
            own.frame_words > joint.frame_words ? own.frame_words : joint.frame_words;
        joint.callees_with_frames = op_index ? joint.callees_with_frames : own.callees_with_frames;
    }
    return joint;
}

static const char *lowering_method(const Explanation *explanation, Lowering lowering) {
    if (lowering.has_frames || lowering.reverses_pointers) {
        return lowering.has_frames ? "stack" : "pointer-reversal";
    }
    if (lowering.passes_destination || lowering.accumulates) {
        return lowering.passes_destination ? "destination-passing" : "running-sum";
    }
    return lowering.is_recursive || explanation->kind == RECURSION_TAIL ? "loop" : "none";
}

static const char *space_text(const Explanation *explanation, Lowering lowering) {
    if (!lowering.has_frames || explanation->has_growing_space) {
        return explanation->space ? explanation->space : "constant";
    }
    int words = lowering.frame_words;
    return words ? string_format("a frame of %d %s for each waiting call", words,
                                 words == 1 ? "word" : "words")
                 : "a frame for each waiting call";
}

static const char *owning_text(Lowering borrowing, Lowering owning) {
    StringList gains = {0};
    if (borrowing.has_frames && !owning.has_frames) {
        LIST_PUSH(gains, "reverses their pointers and needs no frames");
    }
    if (owning.reuses_cells && !borrowing.reuses_cells) {
        LIST_PUSH(gains, "reuses their cells");
    }
    return gains.count ? string_join(gains, ", and ") : NULL;
}

// The ops below this one that take frames or tables, each by the name that the user gave it.
static OpList costly_callees(const Planning *planning, const Explanation *explanation,
                             OpList with_frames) {
    Op *op = explanation->op;
    OpList costly = {0};
    LIST_APPEND(costly, with_frames);
    OpList reached = ops_reached(planning->program, (OpList){&op, 1, 1});
    FOR_EACH (Op *, callee, reached) {
        const Explanation *below = map_get(&planning->explanations, callee);
        bool is_open = below && map_has(&planning->open, op);
        if ((below && below->has_growing_space) ||
            (is_open && foreseen_lowering(planning, callee).has_frames)) {
            LIST_PUSH(costly, callee);
        }
    }
    Map seen = {0};
    map_add(&seen, op);
    OpList named = {0};
    FOR_EACH (Op *, callee, costly) {
        Op *source = map_has(&planning->explanations, callee) ? callee : op_source(callee);
        if (named.count < CALLEES_SHOWN_MOST && map_add(&seen, source)) {
            LIST_PUSH(named, source);
        }
    }
    return named;
}

OpResult planning_result(Planning *planning, Op *op) {
    if (!planning->module) {
        planning->module = lower_closed_ops(planning);
    }
    const Explanation *explanation = map_get(&planning->explanations, op);
    Lowering lowering = joint_lowering(planning, explanation, false);
    OpResult result = {
        .explanation = explanation,
        .method =
            explanation->method ? explanation->method : lowering_method(explanation, lowering),
        .space = space_text(explanation, lowering),
        .when_owning = owning_text(lowering, joint_lowering(planning, explanation, true)),
        .costly_callees = costly_callees(planning, explanation, lowering.callees_with_frames),
        .is_open = map_has(&planning->open, op)};
    result.is_constant =
        !explanation->has_growing_space && !lowering.has_frames && !result.costly_callees.count;
    return result;
}

bool planning_require_constant_space(Planning *planning, Op *op, Diagnostics *diagnostics) {
    if (!map_has(&planning->explanations, op)) {
        return true;
    }
    OpResult result = planning_result(planning, op);
    if (result.is_constant) {
        return true;
    }
    Diagnostic *error = report_error(diagnostics, op->definition->span,
                                     "`%s` does not run in constant space", op->name);
    if (!string_equal(result.space, "constant")) {
        diagnostic_note(error, "its method, %s, takes %s", result.method, result.space);
    }
    FOR_EACH (Op *, callee, result.costly_callees) {
        diagnostic_note(error, "it reaches `%s`, whose space grows", callee->name);
    }
    FOR_EACH (Refusal, refusal, result.explanation->refusals) {
        if (refusal.kind != REFUSAL_SHAPE) {
            diagnostic_note(error, "not %s: %s", refusal.method,
                            string_join(refusal_lines(&refusal), "; "));
        }
    }
    return false;
}
