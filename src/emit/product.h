// From a planned program to the C that users get: a library, a program, or both in one file.
#ifndef ASPIK_EMIT_PRODUCT_H
#define ASPIK_EMIT_PRODUCT_H

#include "base/diagnostics.h"
#include "core/program.h"

typedef struct ProductOptions {
    bool has_api;
    bool has_main;
    FileFormat format;  // tells how the program reads names
    const char *prefix; // of the API's names; NULL for the one made from the spec's name
} ProductOptions;

typedef struct Product {
    const char *source; // needs no other file, not even the header
    const char *header; // NULL without an API
} Product;

// Drops the loose ops from the exports. If a definition calls one, reports that and returns false.
bool product_check_definitions(Program *program, Diagnostics *diagnostics);

// Why the text cannot start the API's names, or NULL.
const char *product_prefix_fault(const char *prefix);

// The program has to have passed `product_check_definitions`.
Product product_generate(Program *program, ProductOptions options);

#endif
