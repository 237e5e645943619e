// Dead cells are carried forward to the next step that needs a cell of their size, which then
// writes only the words that change. One that finds no use goes to the free list.
#include "lower/frames.h"

// A dead cell, and what its words hold where that is not what they were loaded with.
typedef struct Dead {
    Spare spare;
    int words;
    Local **overwritten;
} Dead;

typedef LIST(Dead) DeadList;

typedef struct Walk {
    Module *module;
    Function *function; // NULL in a trial, which changes nothing
    bool links_frames;
    Map sites;        // Step * -> Site *
    bool *needs_cell; // of each block, or of one that it branches to
    DeadList dead;
    StepList steps;
    bool has_failed;
} Walk;

// Stands in `overwritten` for a word that holds nothing of use.
static Local scrap;

static int cell_words(const Walk *walk, const Op *constructor) {
    return (constructor_layout(walk->module->layouts, constructor)->words + 1) / 2 * 2;
}

static bool holds(const Walk *walk, Dead cell, int place, const Local *local) {
    if (cell.overwritten[place]) {
        return cell.overwritten[place] == local;
    }
    const Step *load = local ? local->origin : NULL;
    return load && load->kind == STEP_LOAD && load->operands.items[0] == cell.spare.local &&
           constructor_layout(walk->module->layouts, load->op)->places.items[load->field] == place;
}

static void free_cells(Walk *walk) {
    FOR_EACH (Dead, cell, walk->dead) {
        LIST_PUSH(walk->steps, step_on(STEP_RECYCLE, cell.spare.local));
        LIST_LAST(walk->steps)->op = cell.spare.constructor;
    }
    walk->dead = (DeadList){0};
}

static Dead remove_cell(Walk *walk, int position) {
    DeadList others = {0};
    FOR_EACH (Dead, cell, walk->dead) {
        if (cell_index != position) {
            LIST_PUSH(others, cell);
        }
    }
    Dead removed = walk->dead.items[position];
    walk->dead = others;
    return removed;
}

static int count_in_place(const Walk *walk, Dead cell, const Step *step, bool *is_in_place) {
    IntList places = constructor_layout(walk->module->layouts, step->op)->places;
    int count = 0;
    FOR_EACH (Local *, operand, step->operands) {
        is_in_place[operand_index] = holds(walk, cell, places.items[operand_index], operand);
        count += is_in_place[operand_index];
    }
    return count;
}

static void reuse_cell(Walk *walk, Step *step) {
    bool *is_in_place = NEW_ARRAY(bool, step->operands.count);
    int best = -1;
    int most = -1;
    FOR_EACH (Dead, cell, walk->dead) {
        if (cell.words == cell_words(walk, step->op) &&
            count_in_place(walk, cell, step, is_in_place) > most) {
            best = cell_index;
            most = count_in_place(walk, cell, step, is_in_place);
        }
    }
    if (best < 0) {
        return;
    }
    Dead cell = remove_cell(walk, best);
    if (walk->function) {
        count_in_place(walk, cell, step, is_in_place);
        step->reused = cell.spare;
        step->is_in_place = is_in_place;
        walk->function->reuses_cells = true;
    }
}

static int first_free(Local *const *words) {
    int place = 0;
    while (words[place]) {
        place++;
    }
    return place;
}

// What is in the cell already stays where it is.
static Frame *frame_in_cell(const Walk *walk, Dead *cell, LocalList kept) {
    Frame *frame = NEW(Frame);
    Local **words = NEW_ARRAY(Local *, cell->words);
    LocalList homeless = {0};
    FOR_EACH (Local *, local, kept) {
        int place = 0;
        while (place < cell->words && !holds(walk, *cell, place, local)) {
            place++;
        }
        if (place == cell->words) {
            LIST_PUSH(homeless, local);
        } else {
            words[place] = local;
            LIST_PUSH(frame->saved, (Saved){.local = local, .place = place, .is_there = true});
        }
    }
    frame->cell = cell->spare;
    frame->link_place = first_free(words);
    words[frame->link_place] = &scrap;
    FOR_EACH (Local *, local, homeless) {
        LIST_PUSH(frame->saved, (Saved){.local = local, .place = first_free(words)});
        words[first_free(words)] = local;
    }
    for (int i = 0; i < cell->words; i++) {
        words[i] = words[i] ? words[i] : &scrap;
    }
    cell->overwritten = words;
    return frame;
}

// The cell that served as the frame is dead again once the call returns.
static void link_frame(Walk *walk, const Site *site) {
    int position = 0;
    while (position < walk->dead.count && walk->dead.items[position].words <= site->kept.count) {
        position++;
    }
    if (position == walk->dead.count) {
        walk->has_failed = true;
        return;
    }
    Dead cell = remove_cell(walk, position);
    free_cells(walk);
    Frame *frame = frame_in_cell(walk, &cell, site->kept);
    if (walk->function) {
        site->call->frame = frame;
        walk->function->reuses_cells = true;
    }
    LIST_PUSH(walk->dead, cell);
}

static void walk_step(Walk *walk, Step *step) {
    const Site *site = map_get(&walk->sites, step);
    if (step->kind == STEP_RECYCLE) {
        int words = cell_words(walk, step->op);
        LIST_PUSH(walk->dead, (Dead){.spare = {step->operands.items[0], step->op},
                                     .words = words,
                                     .overwritten = NEW_ARRAY(Local *, words)});
        return;
    }
    if (step->kind == STEP_CONSTRUCT) {
        reuse_cell(walk, step);
    } else if (site && walk->links_frames) {
        link_frame(walk, site);
    } else if (site) {
        free_cells(walk);
    }
    LIST_PUSH(walk->steps, step);
}

static bool needs_cell(const Walk *walk, const Step *step) {
    return step->kind == STEP_CONSTRUCT || (walk->links_frames && map_has(&walk->sites, step));
}

static bool targets_need_cell(const Walk *walk, const Block *block) {
    bool is_needed = false;
    FOR_EACH (Block *, target, block->end.targets) {
        is_needed |= !target->is_join && walk->needs_cell[target->id];
    }
    return is_needed;
}

// The position of the last step that a dead cell could wait for.
static int last_need(const Walk *walk, const Block *block) {
    if (targets_need_cell(walk, block)) {
        return block->steps.count;
    }
    int position = block->steps.count - 1;
    while (position >= 0 && !needs_cell(walk, block->steps.items[position])) {
        position--;
    }
    return position;
}

static void walk_block(Walk *walk, Block *block, DeadList arriving) {
    walk->dead = (DeadList){0};
    walk->steps = (StepList){0};
    if (block->end.kind != END_FAIL || walk->needs_cell[block->id]) {
        LIST_APPEND(walk->dead, arriving);
    }
    int last = last_need(walk, block);
    for (int i = 0; i <= block->steps.count; i++) {
        if (i > last) {
            free_cells(walk);
        }
        if (i < block->steps.count) {
            walk_step(walk, block->steps.items[i]);
        }
    }
    if (walk->function) {
        block->steps = walk->steps;
    }
    DeadList leaving = walk->dead;
    FOR_EACH (Block *, target, block->end.targets) {
        if (!target->is_join) {
            walk_block(walk, target, leaving);
        }
    }
}

static void walk_function(Walk *walk, const Function *function, SiteList sites) {
    for (int i = 0; i < sites.count; i++) {
        map_put(&walk->sites, sites.items[i].call, &sites.items[i]);
    }
    FOR_EACH (Routine *, routine, function->routines) {
        BlockList blocks = routine->body->blocks;
        walk->needs_cell = NEW_ARRAY(bool, blocks.count);
        for (int i = blocks.count - 1; i >= 0; i--) {
            walk->needs_cell[i] = last_need(walk, blocks.items[i]) >= 0;
        }
        FOR_EACH (Block *, block, blocks) {
            if (block->is_join || !block->dominator) {
                walk_block(walk, block, (DeadList){0});
            }
        }
    }
}

bool spares_can_hold(Module *module, const Function *function, SiteList sites) {
    Walk walk = {.module = module, .links_frames = true};
    walk_function(&walk, function, sites);
    return !walk.has_failed && sites.count <= MOST_SITES_IN_CELLS;
}

void spares_assign(Module *module, Function *function, SiteList sites) {
    Walk walk = {
        .module = module, .function = function, .links_frames = function->frames == FRAMES_LINKED};
    walk_function(&walk, function, sites);
}
