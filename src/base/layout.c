#include "base/layout.h"

typedef enum PieceKind {
    PIECE_TEXT,
    PIECE_BREAK,
    PIECE_SOFT_BREAK,
    PIECE_OPEN,
    PIECE_CLOSE,
    PIECE_OFFSET,
} PieceKind;

typedef struct Piece {
    PieceKind kind;
    int indent;
    long start; // the column on one endless line
    long end;   // likewise, of the first break that is not the piece's own
    union {
        const char *string;
        int *offset;
    };
} Piece;

static void add_piece(Layout *layout, Piece piece, long width) {
    piece.start = layout->flat_width;
    layout->flat_width += width;
    LIST_PUSH(layout->pieces, piece);
}

static long width_of(const char *string) {
    long width = 0;
    for (; *string; string++) {
        width += (*string & 0xc0) != 0x80;
    }
    return width;
}

void layout_text(Layout *layout, const char *string) {
    add_piece(layout, (Piece){.kind = PIECE_TEXT, .string = string}, width_of(string));
}

void layout_break(Layout *layout, int indent) {
    add_piece(layout, (Piece){.kind = PIECE_BREAK, .indent = indent}, 1);
}

void layout_soft_break(Layout *layout, int indent) {
    add_piece(layout, (Piece){.kind = PIECE_SOFT_BREAK, .indent = indent}, 1);
}

void layout_open(Layout *layout) {
    add_piece(layout, (Piece){.kind = PIECE_OPEN}, 0);
}

void layout_close(Layout *layout) {
    add_piece(layout, (Piece){.kind = PIECE_CLOSE}, 0);
}

void layout_offset(Layout *layout, int *offset) {
    add_piece(layout, (Piece){.kind = PIECE_OFFSET, .offset = offset}, 0);
}

static void measure(Layout *layout) {
    LIST(long) outer_breaks = {0};
    long next_break = layout->flat_width;
    for (int i = layout->pieces.count - 1; i >= 0; i--) {
        Piece *piece = &layout->pieces.items[i];
        piece->end = next_break;
        if (piece->kind == PIECE_BREAK || piece->kind == PIECE_SOFT_BREAK) {
            next_break = piece->start;
        } else if (piece->kind == PIECE_CLOSE) {
            LIST_PUSH(outer_breaks, next_break);
        } else if (piece->kind == PIECE_OPEN && outer_breaks.count > 0) {
            piece->end = next_break = LIST_POP(outer_breaks);
        }
    }
}

typedef struct Group {
    long column;
    bool is_broken;
} Group;

void layout_write(Layout *layout, Text *text, int start_column, int width) {
    measure(layout);
    long column = start_column;
    LIST(Group) groups = {0};
    LIST_PUSH(groups, (Group){column, width > 0});
    FOR_EACH (Piece, piece, layout->pieces) {
        bool fits = width == 0 || column + piece.end - piece.start <= width;
        if (piece.kind == PIECE_TEXT) {
            text_add(text, piece.string);
            column += width_of(piece.string);
        } else if (piece.kind == PIECE_OPEN) {
            LIST_PUSH(groups, (Group){column, !fits});
        } else if (piece.kind == PIECE_CLOSE) {
            groups.count--;
        } else if (piece.kind == PIECE_OFFSET) {
            *piece.offset = (int)text->length;
        } else if (LIST_LAST(groups).is_broken && (piece.kind == PIECE_BREAK || !fits)) {
            // Deep nesting must not push the text off the page, or make it quadratic.
            column = LIST_LAST(groups).column + piece.indent;
            column = column < width * 2 / 3 ? column : width * 2 / 3;
            text_add_char(text, '\n');
            text_add_spaces(text, (int)column);
        } else {
            text_add_char(text, ' ');
            column++;
        }
    }
}
