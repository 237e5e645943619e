// Hash maps and sets keyed by pointer; for text, key by `name_intern`. `{0}` is empty.
// `entries` keeps the order of insertion, so that no output depends on an address.
#ifndef ASPIK_BASE_MAP_H
#define ASPIK_BASE_MAP_H

#include "base/list.h"

#include <stdbool.h>

typedef struct MapEntry {
    const void *key;
    void *value;
} MapEntry;

typedef struct Map {
    LIST(MapEntry) entries;
    int *slots; // 1 + an index into entries, or 0; absent while the map is small
    int slot_count;
} Map;

// The position of the key in `entries`, or -1.
int map_index(const Map *map, const void *key);

// The key's value, or NULL.
void *map_get(const Map *map, const void *key);

// Whether the key is there.
bool map_has(const Map *map, const void *key);

// Adds the key or replaces its value.
void map_put(Map *map, const void *key, const void *value);

// Adds the key as to a set, and tells whether it is new.
bool map_add(Map *map, const void *key);

// Forgets all but the first `count` entries: the way to leave a scope.
void map_truncate(Map *map, int count);

// An independent copy.
Map map_copy(const Map *map);

#endif
