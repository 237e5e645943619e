#include "plan/plan.h"

#include "core/call_graph.h"
#include "core/print.h"
#include "prove/counterexample.h"

enum { DUTIES_STEPS = 4 * PROVER_STEPS_NORMAL, REASONS_SHOWN_MOST = 12 };

static void check_duties(Prover *prover, Spec *spec, Diagnostics *diagnostics) {
    Budget all = budget_of_steps(DUTIES_STEPS);
    PropList props = spec_contents(spec).props;
    FOR_EACH (Prop *, prop, props) {
        if (prop->role != PROP_DUTY) {
            continue;
        }
        Budget budget = budget_is_spent(&all) ? budget_of_steps(PROVER_STEPS_QUICK)
                                              : budget_within(&all, PROVER_STEPS_NORMAL);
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
    planning->explanations = transformer_plan(transformer, program, options->thoroughness);
    warn_of_assumptions(planning, diagnostics);
    return planning;
}

// Lowers the ops that reach no loose op, and lists the others in `open`.
static Module *lower_closed_ops(Planning *planning) {
    Program closed = *planning->program;
    CallGraph graph = call_graph_new(&closed, closed.exports);
    closed.exports = (OpList){0};
    FOR_EACH (CallGroup *, group, graph.groups) {
        bool is_open = false;
        FOR_EACH (Op *, op, group->ops) {
            OpList callees = term_ops(program_definition(&closed, op)->body);
            FOR_EACH (Op *, callee, callees) {
                is_open |= callee->kind == OP_LOOSE || map_has(&planning->open, callee);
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
    return lower_program(memory_copy(&closed, sizeof closed), (LowerOptions){0});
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
static Lowering joint_lowering(Planning *planning, const Explanation *explanation) {
    OpList ops = {0};
    LIST_PUSH(ops, explanation->op);
    LIST_APPEND(ops, explanation->revision.ops);
    Lowering joint = {0};
    FOR_EACH (Op *, op, ops) {
        Lowering own = map_has(&planning->open, explanation->op)
                           ? foreseen_lowering(planning, op)
                           : lowering_of(planning->module, op, false);
        joint.is_recursive |= own.is_recursive;
        joint.passes_destination |= own.passes_destination;
        joint.reverses_pointers |= own.reverses_pointers;
        joint.has_frames |= own.has_frames;
        joint.frame_words =
            own.frame_words > joint.frame_words ? own.frame_words : joint.frame_words;
    }
    return joint;
}

static const char *lowering_method(const Explanation *explanation, Lowering lowering) {
    if (lowering.has_frames) {
        return "stack";
    }
    if (lowering.reverses_pointers || lowering.passes_destination) {
        return lowering.reverses_pointers ? "pointer-reversal" : "destination-passing";
    }
    return lowering.is_recursive || explanation->kind == RECURSION_TAIL ? "loop" : "none";
}

static OpResult own_result(Planning *planning, const Explanation *explanation) {
    Lowering lowering = joint_lowering(planning, explanation);
    OpResult result = {.explanation = explanation,
                       .method = explanation->method ? explanation->method
                                                     : lowering_method(explanation, lowering),
                       .space = explanation->space ? explanation->space : "constant",
                       .is_constant = !explanation->has_growing_space && !lowering.has_frames,
                       .is_open = map_has(&planning->open, explanation->op)};
    if (lowering.has_frames && !explanation->has_growing_space) {
        result.space =
            lowering.frame_words
                ? string_format("a frame of %d %s for each waiting call", lowering.frame_words,
                                lowering.frame_words == 1 ? "word" : "words")
                : "a frame for each waiting call";
    }
    return result;
}

static void add_costly(OpResult *result, Op *op) {
    FOR_EACH (Op *, known, result->costly_callees) {
        if (known == op) {
            return;
        }
    }
    if (op != result->explanation->op && result->costly_callees.count < REASONS_SHOWN_MOST) {
        LIST_PUSH(result->costly_callees, op);
    }
}

// An op that a method made counts as its source.
static OpResult *result_at(const Planning *planning, Op *op) {
    return map_get(&planning->results, map_has(&planning->results, op) ? op : op_source(op));
}

static OpList callees_of(const Planning *planning, const CallGroup *group) {
    OpList callees = {0};
    FOR_EACH (Op *, op, group->ops) {
        OpList own = term_ops(program_definition(planning->program, op)->body);
        LIST_APPEND(callees, own);
    }
    return callees;
}

// Callees first, so that each op learns which ops below it take growing space.
static void find_results(Planning *planning) {
    planning->module = lower_closed_ops(planning);
    FOR_EACH (MapEntry, entry, planning->explanations.entries) {
        OpResult result = own_result(planning, entry.value);
        map_put(&planning->results, entry.key, memory_copy(&result, sizeof result));
    }
    CallGraph graph = call_graph_new(planning->program, planning->program->exports);
    FOR_EACH (CallGroup *, group, graph.groups) {
        OpList callees = callees_of(planning, group);
        FOR_EACH (Op *, op, group->ops) {
            OpResult *result = result_at(planning, op);
            for (int i = 0;
                 result && i < callees.count && result->costly_callees.count < REASONS_SHOWN_MOST;
                 i++) {
                const OpResult *below = result_at(planning, callees.items[i]);
                if (below && !below->is_constant) {
                    add_costly(result, below->explanation->op);
                }
                for (int j = 0; below && j < below->costly_callees.count; j++) {
                    add_costly(result, below->costly_callees.items[j]);
                }
            }
        }
    }
    FOR_EACH (MapEntry, entry, planning->results.entries) {
        OpResult *result = entry.value;
        result->is_constant = result->is_constant && !result->costly_callees.count;
    }
}

OpResult planning_result(Planning *planning, Op *op) {
    if (!planning->module) {
        find_results(planning);
    }
    return *(const OpResult *)map_get(&planning->results, op);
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
        diagnostic_note(error, "it reaches `%s`, which takes %s", callee->name,
                        planning_result(planning, callee).space);
    }
    FOR_EACH (Refusal, refusal, result.explanation->refusals) {
        if (refusal.kind != REFUSAL_SHAPE) {
            diagnostic_note(error, "not %s: %s", refusal.method,
                            string_join(refusal_lines(&refusal), "; "));
        }
    }
    return false;
}
