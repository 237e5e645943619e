#include "base/map.h"

#include <stdint.h>
#include <string.h>

enum { SMALL_MAP = 8 }; // up to here, a scan beats hashing

// The slot that holds the key, or the empty one where it belongs.
static int *find_slot(const Map *map, const void *key) {
    unsigned mask = (unsigned)map->slot_count - 1;
    unsigned at = (unsigned)(((uintptr_t)key * 0x9e3779b97f4a7c15U) >> 32) & mask;
    while (map->slots[at] && map->entries.items[map->slots[at] - 1].key != key) {
        at = (at + 1) & mask;
    }
    return &map->slots[at];
}

static void rebuild_slots(Map *map) {
    int slot_count = 32;
    while (slot_count < map->entries.count * 3) {
        slot_count *= 2;
    }
    size_t size = (size_t)slot_count * sizeof *map->slots;
    map->slots = memset(memory_allocate_bytes(size), 0, size);
    map->slot_count = slot_count;
    for (int i = 0; i < map->entries.count; i++) {
        *find_slot(map, map->entries.items[i].key) = i + 1;
    }
}

int map_index(const Map *map, const void *key) {
    if (map->slots) {
        return *find_slot(map, key) - 1;
    }
    for (int i = 0; i < map->entries.count; i++) {
        if (map->entries.items[i].key == key) {
            return i;
        }
    }
    return -1;
}

void *map_get(const Map *map, const void *key) {
    int index = map_index(map, key);
    return index < 0 ? NULL : map->entries.items[index].value;
}

bool map_has(const Map *map, const void *key) {
    return map_index(map, key) >= 0;
}

static void add_entry(Map *map, const void *key, const void *value) {
    LIST_PUSH(map->entries, (MapEntry){key, (void *)value});
    if (map->slots && map->entries.count * 2 <= map->slot_count) {
        *find_slot(map, key) = map->entries.count;
    } else if (map->entries.count > SMALL_MAP) {
        rebuild_slots(map);
    }
}

void map_put(Map *map, const void *key, const void *value) {
    int index = map_index(map, key);
    if (index < 0) {
        add_entry(map, key, value);
    } else {
        map->entries.items[index].value = (void *)value;
    }
}

bool map_add(Map *map, const void *key) {
    if (map_has(map, key)) {
        return false;
    }
    add_entry(map, key, key);
    return true;
}

// No earlier key probed past a later one's slot, so emptying slots from the last is safe.
void map_truncate(Map *map, int count) {
    for (; map->entries.count > count; map->entries.count--) {
        if (map->slots) {
            *find_slot(map, LIST_LAST(map->entries).key) = 0;
        }
    }
}

Map map_copy(const Map *map) {
    Map copy = {0};
    copy.entries.items = memory_copy(map->entries.items, map->entries.count * sizeof(MapEntry));
    copy.entries.count = copy.entries.capacity = map->entries.count;
    if (copy.entries.count > SMALL_MAP) {
        rebuild_slots(&copy);
    }
    return copy;
}
