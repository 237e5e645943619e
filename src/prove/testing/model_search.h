// Looks for meanings of loose ops that satisfy a theory's constraints.
#ifndef ASPIK_PROVE_MODEL_SEARCH_H
#define ASPIK_PROVE_MODEL_SEARCH_H

#include "prove/testing/model.h"

// A model for guiding a search, in which the constraints pass tests. Its ops are familiar ones,
// such as `<=` and `min`. Ops that no such meaning fits are left without one.
Model *model_guess(const Theory *theory, int loose_size);

// Adds up to `most` models in which every constraint is certainly true: first of familiar ops,
// then of tables that are filled in as the constraints ask.
void models_find(const Theory *theory, ModelOptions options, int most, Budget *budget,
                 ModelList *models);

#endif
