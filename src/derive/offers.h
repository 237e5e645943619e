// Pointing in place of counting: the steps that fit a subterm, each as the line that performs it.
// Paths start at the body of the op's current definition, as the marks of `print_definition` do.
#ifndef ASPIK_DERIVE_OFFERS_H
#define ASPIK_DERIVE_OFFERS_H

#include "derive/derivation.h"

typedef enum OfferKind {
    OFFER_UNFOLD,
    OFFER_FOLD,
    OFFER_BIND,
    OFFER_UNBIND,
    OFFER_LAW,
    OFFER_INSTANTIATE,
    OFFER_SIMPLIFY, // wherever it changes something
    OFFER_ELIM,     // at each clause and recursive call; at the whole body, by each rule too
    OFFER_KIND_COUNT,
} OfferKind;

typedef struct Offer {
    OfferKind kind;
    Path path;
    const char *label;  // for a menu: "unfold append", or a law with its equation
    const char *line;   // for `derivation_run`
    const Reply *reply; // the preview or the refusal; NULL if the step has not been tried
} Offer;

typedef LIST(Offer) OfferList;

// The steps whose form fits the subterm. With `tries`, each comes with its reply.
OfferList offers_at(Derivation *derivation, Op *op, Path path, bool tries);

// Every place in the op where a step of this kind fits. None is tried.
OfferList offers_of_kind(Derivation *derivation, Op *op, OfferKind kind);

// "unfold", "fold", "bind", "unbind", "law", "instantiate", "simplify" or "elim".
const char *offer_kind_name(OfferKind kind);

#endif
